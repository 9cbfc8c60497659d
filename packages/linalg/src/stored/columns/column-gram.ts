import { Gram } from "../../factor/gram.js";
import type { Backend } from "../../kernels/kernels.js";
import { gatherColumns } from "./copies.js";
import { crossSparse } from "./cross-products.js";
import { isSparse, rowCount, type Standardized } from "./sample.js";

interface CrossOptions {
  /** One for each row of the sample, at least 0. */
  readonly weights?: Float64Array;
  readonly threads?: number;
}

/** A Gram matrix of columns, which is given whole or grows by a few columns at a time. */
export class ColumnGram {
  private readonly gram: Gram;

  /** @param length That of the dense columns that `extend` will keep copies of, or 0. */
  private constructor(length: number, most: number, backend: Backend) {
    this.gram = new Gram(length, most, backend);
  }

  /** An empty one, for up to `most` columns of a source. */
  static growing(source: Standardized, most: number): ColumnGram {
    return new ColumnGram(isSparse(source) ? 0 : rowCount(source), most, source.table.backend);
  }

  /** One with these entries, row by row. */
  static of(entries: Float64Array, backend: Backend): ColumnGram {
    const size = Math.sqrt(entries.length);
    const made = new ColumnGram(0, size, backend);
    made.gram.extend(size);
    made.setLastRows(entries);
    return made;
  }

  get size(): number {
    return this.gram.size;
  }

  /** Takes in those of the columns that come after its own. */
  extend(
    source: Standardized,
    columns: readonly number[],
    { weights, threads }: CrossOptions,
  ): void {
    const { gram, size } = this;
    const count = columns.length - size;
    gram.extend(count);
    if (isSparse(source)) {
      this.setLastRows(crossSparse(source, columns, size, [weights])[0]);
      return;
    }
    gram.block.holdWith(source.table.block);
    const [out, scales] = [gram.lastVectors(count), weights?.map(Math.sqrt)];
    gatherColumns(source, columns.slice(size), { out, stride: gram.length, scales });
    gram.cross(count, threads);
  }

  /** Writes the entries of a row at some places into `out`, from `start` on. */
  readRow(row: number, places: readonly number[], out: Float64Array, start: number): void {
    const [G, at] = [this.gram.entries(), row * this.gram.stride];
    for (let p = 0; p < places.length; p++) out[start + p] = G[at + places[p]];
  }

  /** out += Gv, at the cost of the nonzeros of v. */
  addProduct(v: Float64Array, out: Float64Array): void {
    this.gram.addProduct(v, out);
  }

  /** out ← Av, from the copies that `extend` has kept of dense columns A, each row times the root of its weight. */
  combine(v: Float64Array, out: Float64Array): void {
    this.gram.combine(v, out);
  }

  /** Hands on the memory. The matrix must not be used again. */
  release(): void {
    this.gram.block.release();
  }

  private setLastRows(rows: Float64Array): void {
    const { size, stride } = this.gram;
    const [G, first] = [this.gram.entries(), size - rows.length / size];
    for (let p = first, row = 0; p < size; p++, row += size) {
      G.set(rows.subarray(row, row + size), p * stride);
      for (let q = 0; q < first; q++) G[q * stride + p] = rows[row + q];
    }
  }
}
