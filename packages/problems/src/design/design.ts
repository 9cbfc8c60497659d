import { adjoint, centerColumns, type LinearOperator, multiplyAdjoint } from "@grpda/linalg";
import {
  addScaled,
  BorrowedOperator,
  centerAbout,
  DenseOperator,
  dot,
  type Gram,
  release,
  SingleOperator,
} from "@grpda/linalg/internal";
import { type Readable, toStored } from "../stored.js";
import { columnStatistics } from "./column-statistics.js";
import { gatherColumns } from "./dense-columns.js";
import { shifted } from "./shifted.js";
import { crossSparse, selectSparse } from "./sparse-columns.js";
import { center, type Target } from "./target.js";

/** Centring after the product loses the digits of mean / deviation. Beyond this, a copy is centred. */
const LARGEST_OFFSET = 100;
const LEAST_ROUGH_ENTRIES = 2 ** 17;

/** The columns of a regression, centred if it has an intercept. Sparse ones stay sparse. */
export class Design {
  readonly rows: number;
  readonly columns: number;
  readonly centres: boolean;
  readonly means: Float64Array;
  /** The norms of the centred columns. */
  readonly norms: Float64Array;
  /** The centred matrix. */
  readonly operator: LinearOperator;
  private readonly stored: Readable;
  /** What is still to be taken from each stored column. */
  readonly offsets: Float64Array;

  private readonly known: { target?: Target; products?: Float64Array };

  /** @param target One whose products with the columns will be wanted, which may save a pass. */
  constructor(K: LinearOperator, centres: boolean, target?: Target) {
    const given = K instanceof BorrowedOperator ? K : toStored(K);
    const { means, norms, products } = columnStatistics(given, centres, target?.values);
    this.known = { target, products };
    const bound = LARGEST_OFFSET / Math.sqrt(K.rows);
    const isFar = (mean: number, j: number): boolean =>
      norms[j] > 0 && Math.abs(mean) > bound * norms[j];
    this.stored = centres && means.some(isFar) ? shifted(given, means) : given;
    this.offsets = this.stored === given ? means : columnStatistics(this.stored, true).means;
    this.operator = centres ? centerAbout(this.stored, this.offsets) : this.stored;
    this.rows = K.rows;
    this.columns = K.columns;
    this.centres = centres;
    this.means = means;
    this.norms = norms;
  }

  /** Kᵀb, which is not to be changed. */
  productsWith(target: Target): Float64Array {
    const { known, operator } = this;
    return (known.target === target && known.products) || multiplyAdjoint(operator, target.values);
  }

  /** residual ← Kx − b and gradient ← Kᵀ·residual, for a b that is centred if K is. */
  applyResidual(
    x: Float64Array,
    b: Float64Array,
    residual: Float64Array,
    gradient: Float64Array,
  ): void {
    const { stored, operator, offsets } = this;
    if (!(stored instanceof BorrowedOperator)) {
      operator.apply(x, residual);
      addScaled(residual, residual, -1, b);
      operator.applyAdjoint(residual, gradient);
      return;
    }
    // In one pass. Centring takes the mean of Kx, which is known beforehand but for rounding.
    const level = dot(offsets, x);
    stored.applyResidual(x, this.centres ? b.map((entry) => entry + level) : b, residual, gradient);
    if (this.centres) addScaled(gradient, gradient, -this.rows * center(residual), offsets);
  }

  /** The cost of a product with `count` of the columns. */
  cost(count: number = this.columns): number {
    return (this.stored.storedEntries * count) / this.columns;
  }

  /** The length of the vectors that a `Gram` of these columns holds. */
  get gramLength(): number {
    return this.stored.layout === "dense" ? this.rows : 0;
  }

  /**
   * The operator of some of the centred columns, each at unit norm. None may be zero.
   * Its `release` hands its memory on, once it will not be used again.
   */
  select(columns: ArrayLike<number>): LinearOperator & { release(): void } {
    const { stored, rows } = this;
    if (stored.layout === "sparse") {
      const selected = selectSparse(stored, columns, this.norms);
      const operator = this.centres ? centerColumns(selected) : selected;
      return Object.assign(operator, { release: () => release(selected) });
    }
    // Stored by columns, so that Ax skips the zeros of x.
    const transposed = new DenseOperator(
      { rows: columns.length, columns: rows },
      "K",
      stored.backend,
    );
    transposed.block.holdWith(stored.block);
    gatherColumns(stored, columns, this, transposed.entries(), transposed.stride);
    return Object.assign(adjoint(transposed), { release: () => release(transposed) });
  }

  /** Like `select` in single precision, if that is worth it: for columns that outgrow the cache. */
  selectRoughly(
    columns: ArrayLike<number>,
    threads?: number,
  ): (LinearOperator & { release(): void }) | undefined {
    const { stored, rows } = this;
    const isLarge = rows * columns.length >= LEAST_ROUGH_ENTRIES;
    if (stored.layout === "sparse" || stored.backend === "plain" || !isLarge) return undefined;
    const transposed = new SingleOperator(
      { rows: columns.length, columns: rows },
      "K",
      "simd",
      threads,
    );
    transposed.block.holdWith(stored.block);
    gatherColumns(stored, columns, this, transposed.entries(), transposed.stride);
    return Object.assign(adjoint(transposed), { release: () => transposed.block.release() });
  }

  /** Writes the rows of `added`, the last of `members`, in the Gram matrix of those unit columns. */
  fillGram(
    gram: Gram,
    members: readonly number[],
    added: readonly number[],
    threads?: number,
  ): void {
    const { stored } = this;
    gram.block.holdWith(stored.block);
    if (stored.layout === "dense") {
      gatherColumns(stored, added, this, gram.lastVectors(added.length), gram.length);
      gram.cross(added.length, threads);
    } else {
      crossSparse(stored, members, added, this, gram);
    }
  }
}
