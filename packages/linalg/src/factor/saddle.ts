import { allocate, stacked } from "../algebra/entry-arithmetic.js";
import type { Backend } from "../kernels/kernels.js";
import type { Compressed, Entries } from "../stored/compressed.js";
import { type Analysis, analyse, type FactorLimits, mayFit } from "./sparse/analyse.js";
import type { FactorCost } from "./sparse/cost.js";
import { NumericFactor } from "./sparse/numeric-factor.js";
import { Residual } from "./sparse/residual.js";
import { splitAtDiagonal } from "./symmetric-entries.js";

/** A factorisation of fewer operations is over in some milliseconds, and is not interrupted. */
const LONG_FLOPS = 1e8;

export interface Saddle {
  readonly K: Entries;
  /** Symmetric and positive semidefinite, with both triangles given. */
  readonly P?: Entries;
  /** A 1 promises that this entry of b is the same in every factorisation. */
  readonly constantRows?: Uint8Array;
}

/** M = [P + diag(a), Kᵀ; K, −diag(b)] with a, b > 0. Vectors are (x, y), of length columns + rows. */
export interface SaddleSystem {
  readonly cost: FactorCost;
  /** Returns false if the numbers broke down, or if `mustStop` broke off a long factorisation. */
  factor(a: Float64Array, b: Float64Array, mustStop?: () => boolean): boolean;
  /** One solve, without refinement. `out` may be `rhs`. */
  solve(rhs: Float64Array, out: Float64Array): void;
  /** out ← rhs − M·solution, for the a and b last factorised, and without regularisation. */
  residual(rhs: Float64Array, solution: Float64Array, out: Float64Array): void;
  /** Offers the factor's memory to the next one. A later `factor` takes new memory. */
  release(): void;
}

/**
 * Plans the system, and allocates nothing larger than its entries until the first `factor`.
 * Returns undefined as soon as it is clear that the limits are exceeded.
 */
export function analyseSaddle(
  system: Saddle,
  limits: FactorLimits = {},
  backend?: Backend,
): SaddleSystem | undefined {
  const { K, P, constantRows } = system;
  const size = K.columns + K.rows;
  const inP = P ? Math.max(0, (P.starts[P.rows] - P.rows) / 2) : 0;
  if (!mayFit(size, K.starts[K.rows] + inP, limits)) return undefined;
  const { lower: ofP, diagonal: diagonalOfP } = splitAtDiagonal(
    P ?? allocate(K.columns, K.columns, 0),
  );
  const lower = stacked([ofP, K], false);
  const isConstant = constantRows && new Uint8Array(size);
  if (constantRows) isConstant?.set(constantRows, K.columns);
  const analysis = analyse(lower, limits, isConstant);
  return analysis && new FactorisedSaddle(analysis, lower, diagonalOfP, backend);
}

class FactorisedSaddle implements SaddleSystem {
  readonly cost: FactorCost;
  private readonly analysis: Analysis;
  private readonly lower: Compressed;
  private readonly diagonalOfP: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly backend: Backend | undefined;
  private ldl: NumericFactor | undefined;
  private matrix: Residual | undefined;

  constructor(analysis: Analysis, lower: Compressed, diagonalOfP: Float64Array, backend?: Backend) {
    this.cost = analysis.cost;
    this.analysis = analysis;
    this.lower = lower;
    this.diagonalOfP = diagonalOfP;
    this.diagonal = new Float64Array(analysis.layout.size);
    this.backend = backend;
  }

  factor(a: Float64Array, b: Float64Array, mustStop?: () => boolean): boolean {
    const { diagonal, diagonalOfP } = this;
    const columns = diagonalOfP.length;
    for (let j = 0; j < columns; j++) diagonal[j] = diagonalOfP[j] + a[j];
    for (let i = columns; i < diagonal.length; i++) diagonal[i] = -b[i - columns];
    if (!this.ldl) {
      this.ldl = new NumericFactor(this.analysis.layout, this.backend);
      this.ldl.setSigns((row) => (row < columns ? 1 : -1));
    }
    this.matrix?.setDiagonal(diagonal);
    const poll = this.cost.flops > LONG_FLOPS ? mustStop : undefined;
    return !Number.isNaN(this.ldl.factor(diagonal, this.lower.values, poll));
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    if (!this.ldl) throw new Error("A system was solved before it was factorised");
    this.ldl.solve(rhs, out);
  }

  release(): void {
    this.ldl?.release();
    this.matrix?.release();
    this.ldl = undefined;
    this.matrix = undefined;
  }

  residual(rhs: Float64Array, solution: Float64Array, out: Float64Array): void {
    this.matrix ??= new Residual(this.lower, this.diagonal, this.backend);
    this.matrix.compute(rhs, solution, out);
  }
}
