import { type LinearOperator, sparse } from "@grpda/linalg";
import type { Triplets } from "@grpda/prox";

type Listed = Pick<Triplets, "rowIndices" | "columnIndices" | "values">;

/** A matrix that is put together from smaller ones. */
export class EntryList {
  private readonly blocks: { row: number; column: number; entries: Listed; factor: number }[] = [];

  get isEmpty(): boolean {
    return this.blocks.every(({ entries }) => entries.values.length === 0);
  }

  /** Adds factor times these entries, with their first row and column at the given ones. */
  add(row: number, column: number, entries: Listed, factor: number = 1): void {
    this.blocks.push({ row, column, entries, factor });
  }

  addDiagonal(row: number, column: number, length: number, value: number): void {
    const indices = new Int32Array(length);
    for (let k = 0; k < length; k++) indices[k] = k;
    const values = new Float64Array(length).fill(value);
    this.add(row, column, { rowIndices: indices, columnIndices: indices, values });
  }

  /** The rows from `top` up to `bottom`, whose blocks lie whole in them, from `left` up to `right`. */
  part(top: number, bottom: number, left: number, right: number): LinearOperator {
    const kept = this.blocks.filter(({ row }) => row >= top && row < bottom);
    const count = kept.reduce((sum, { entries }) => sum + entries.values.length, 0);
    const [rowIndices, columnIndices] = [new Int32Array(count), new Int32Array(count)];
    const values = new Float64Array(count);
    let next = 0;
    for (const { row, column, entries, factor } of kept) {
      for (let k = 0; k < entries.values.length; k++, next++) {
        rowIndices[next] = row - top + entries.rowIndices[k];
        columnIndices[next] = column - left + entries.columnIndices[k];
        values[next] = factor * entries.values[k];
      }
    }
    return sparse({ rows: bottom - top, columns: right - left, rowIndices, columnIndices, values });
  }
}
