import { type LinearOperator, multiplyAdjoint } from "@grpda/linalg";
import { addScaled, BorrowedOperator, centerAbout, dot } from "@grpda/linalg/internal";
import type { Readable } from "../stored.js";
import { columnStatistics } from "./column-statistics.js";
import { shifted } from "./shifted.js";
import { center, type Target } from "./target.js";

/** Centring after the product loses the digits of mean / deviation. Beyond this, a copy is centred. */
const LARGEST_OFFSET = 100;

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
  readonly stored: Readable;
  /** What is still to be taken from each stored column. */
  readonly offsets: Float64Array;
  private readonly known: { target?: Target; products?: Float64Array };

  /** @param target One whose products with the columns will be wanted, which may save a pass. */
  constructor(given: Readable, centres: boolean, target?: Target) {
    const { means, norms, products } = columnStatistics(given, centres, target?.values);
    this.known = { target, products };
    const bound = LARGEST_OFFSET / Math.sqrt(given.rows);
    const isFar = (mean: number, j: number): boolean =>
      norms[j] > 0 && Math.abs(mean) > bound * norms[j];
    this.stored = centres && means.some(isFar) ? shifted(given, means) : given;
    this.offsets = this.stored === given ? means : columnStatistics(this.stored, true).means;
    this.operator = centres ? centerAbout(this.stored, this.offsets) : this.stored;
    this.rows = given.rows;
    this.columns = given.columns;
    this.centres = centres;
    this.means = means;
    this.norms = norms;
  }

  /** This design, for a method that passes over all of it at each iteration. */
  forManyPasses(): Design {
    const { stored, centres } = this;
    return stored instanceof BorrowedOperator ? new Design(stored.copied(), centres) : this;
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
      // The rounding of a large Kx leaves a mean, which a dual point must not have.
      if (this.centres) center(residual);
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
}
