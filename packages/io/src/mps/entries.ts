import type { Triplets } from "@grpda/linalg";
import { quoted } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";

/** Rows and columns are looked up by name, and a `Map` holds no more. */
const MOST_NAMES = 2 ** 24;

/** Refuses one more row or column than can be named. */
export function checkRoomFor(what: "rows" | "columns", names: { size: number }): void {
  checkLimit(names.size + 1, MOST_NAMES, `the number of ${what}`);
}

/** A note on a list of names, which gives the first. None if the list is empty. */
export function noteOn(message: string, names: string[]): string[] {
  if (names.length === 0) return [];
  const others = names.length > 1 ? ` and ${names.length - 1} more` : "";
  return [`${message}: ${quoted(names[0])}${others}.`];
}

/** Gathers the nonzeros of a matrix whose size is not yet known. */
export class Entries {
  private readonly rowIndices: number[] = [];
  private readonly columnIndices: number[] = [];
  private readonly values: number[] = [];

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.rowIndices.push(row);
    this.columnIndices.push(column);
    checkLimit(this.values.push(value), limits.programEntries, "the number of entries");
  }

  addSymmetric(row: number, column: number, value: number): void {
    this.add(row, column, value);
    if (row !== column) this.add(column, row, value);
  }

  toTriplets(rows: number, columns: number): Triplets {
    return {
      rows,
      columns,
      rowIndices: Int32Array.from(this.rowIndices),
      columnIndices: Int32Array.from(this.columnIndices),
      values: Float64Array.from(this.values),
    };
  }
}
