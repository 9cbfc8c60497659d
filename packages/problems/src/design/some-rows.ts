import type { Backend, LinearOperator } from "@grpda/linalg";
import type { SparseOperator } from "@grpda/linalg/internal";

/** Some rows of a sparse matrix, in increasing order, which stay where they are. */
export class SomeRows implements LinearOperator {
  readonly layout = "sparse";
  readonly rows: number;
  readonly columns: number;
  readonly storedEntries: number;
  readonly backend: Backend;
  readonly block: SparseOperator["block"];
  readonly whole: SparseOperator;
  /** For each row of the whole, its place here, or −1. */
  readonly places: Int32Array;
  private readonly kept: readonly number[];
  private readonly wide: Float64Array;

  constructor(whole: SparseOperator, kept: readonly number[]) {
    const { starts } = whole.byRows();
    this.rows = kept.length;
    this.columns = whole.columns;
    this.storedEntries = kept.reduce((count, i) => count + starts[i + 1] - starts[i], 0);
    this.backend = whole.backend;
    this.block = whole.block;
    this.whole = whole;
    this.kept = kept;
    this.places = new Int32Array(whole.rows).fill(-1);
    for (const [place, i] of kept.entries()) this.places[i] = place;
    this.wide = new Float64Array(whole.rows);
  }

  apply(x: Float64Array, out: Float64Array): void {
    this.forward(this.whole, x, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    this.backward(this.whole, y, out);
  }

  /** The same rows of another operator that is as tall as the whole. */
  of(K: LinearOperator): LinearOperator {
    return {
      rows: this.rows,
      columns: K.columns,
      backend: K.backend,
      apply: (x, out) => this.forward(K, x, out),
      applyAdjoint: (y, out) => this.backward(K, y, out),
    };
  }

  private forward(K: LinearOperator, x: Float64Array, out: Float64Array): void {
    const { kept, wide } = this;
    K.apply(x, wide);
    for (let place = 0; place < out.length; place++) out[place] = wide[kept[place]];
  }

  private backward(K: LinearOperator, y: Float64Array, out: Float64Array): void {
    const { kept, wide } = this;
    wide.fill(0);
    for (let place = 0; place < y.length; place++) wide[kept[place]] = y[place];
    K.applyAdjoint(wide, out);
  }
}
