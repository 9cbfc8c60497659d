// A program may have millions of rows and columns, and an object for each would fill the heap.
import { checkLimit, limits } from "../limits.js";
import { detached } from "../table/cell.js";

/** Names, numbered in the order of their coming. */
export class Names {
  private readonly indices = new Map<string, number>();
  private readonly what: string;

  constructor(what: "rows" | "columns") {
    this.what = `the number of ${what}`;
  }

  get size(): number {
    return this.indices.size;
  }

  find(name: string): number | undefined {
    return this.indices.get(name);
  }

  /** Gives a new name its index. */
  add(name: string): number {
    const index = this.size;
    checkLimit(index + 1, limits.programNames, this.what);
    this.indices.set(detached(name), index);
    return index;
  }

  toArray(): string[] {
    return [...this.indices.keys()];
  }
}

/** A number for some of the rows or columns, outside JavaScript's heap. */
export class Numbers {
  /** NaN where there is none. */
  private values = new Float64Array(0);

  get(index: number): number | undefined {
    const value = index < this.values.length ? this.values[index] : Number.NaN;
    return Number.isNaN(value) ? undefined : value;
  }

  set(index: number, value: number): void {
    const { values } = this;
    if (index >= values.length) {
      this.values = new Float64Array(2 ** (32 - Math.clz32(index | 15)));
      this.values.fill(Number.NaN, values.length).set(values);
    }
    this.values[index] = value;
  }
}

export function tabulate(length: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let index = 0; index < length; index++) values[index] = valueAt(index);
  return values;
}

export function indicesWhere(length: number, test: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < length; index++) if (test(index)) indices.push(index);
  return indices;
}
