import type { Triplets } from "@grpda/linalg";
import { quoted } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";

/** A note on a list of names, which gives the first. None if the list is empty. */
export function noteOn(message: string, names: string[]): string[] {
  if (names.length === 0) return [];
  const others = names.length > 1 ? ` and ${names.length - 1} more` : "";
  return [`${message}: ${quoted(names[0])}${others}.`];
}

/** Numbers by a pair of columns, such as the entries of Q. */
export class ByPair {
  private readonly values = new Map<number, number>();

  get size(): number {
    return this.values.size;
  }

  get(first: number, second: number): number | undefined {
    return this.values.get(first * limits.programNames + second);
  }

  set(first: number, second: number, value: number): void {
    this.values.set(first * limits.programNames + second, value);
    checkLimit(this.size, limits.quadraticEntries, "the number of entries of Q");
  }

  *[Symbol.iterator](): Generator<[first: number, second: number, value: number]> {
    for (const [key, value] of this.values) {
      yield [Math.floor(key / limits.programNames), key % limits.programNames, value];
    }
  }
}

/** Gathers the nonzeros of a matrix whose size is not yet known, outside JavaScript's heap. */
export class Entries {
  private rowIndices = new Int32Array(0);
  private columnIndices = new Int32Array(0);
  private values = new Float64Array(0);
  private count = 0;

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (this.count === this.values.length) this.grow();
    this.rowIndices[this.count] = row;
    this.columnIndices[this.count] = column;
    this.values[this.count++] = value;
  }

  addSymmetric(row: number, column: number, value: number): void {
    this.add(row, column, value);
    if (row !== column) this.add(column, row, value);
  }

  toTriplets(rows: number, columns: number): Triplets {
    return {
      rows,
      columns,
      rowIndices: this.rowIndices.slice(0, this.count),
      columnIndices: this.columnIndices.slice(0, this.count),
      values: this.values.slice(0, this.count),
    };
  }

  private grow(): void {
    checkLimit(this.count + 1, limits.programEntries, "the number of entries");
    const room = Math.min(2 * this.count + 16, limits.programEntries);
    const moved = <Items extends Int32Array | Float64Array>(from: Items, to: Items): Items => {
      to.set(from);
      return to;
    };
    this.rowIndices = moved(this.rowIndices, new Int32Array(room));
    this.columnIndices = moved(this.columnIndices, new Int32Array(room));
    this.values = moved(this.values, new Float64Array(room));
  }
}
