import { checkChoice, checkOptionNames, oneForEach, toVector } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Backend } from "../kernels/kernels.js";
import type { MatrixLike } from "../to-operator.js";
import { addScaled, maxAbs } from "../vectors.js";
import { type Analysis, analyse } from "./sparse/analyse.js";
import { NumericFactor } from "./sparse/numeric-factor.js";
import { Residual } from "./sparse/residual.js";
import { onPattern, readSymmetric, type Symmetric } from "./symmetric-entries.js";

export interface LdlOptions {
  /** `"plain"` keeps the work out of WebAssembly. By default it runs there where it can. */
  readonly backend?: Backend;
}

/** What a factorisation will cost, known before its memory is taken. */
export interface LdlAnalysis {
  /** The entries of L below its diagonal. */
  readonly entries: number;
  /** The floating-point operations of one factorisation. */
  readonly flops: number;
  /** The memory that a factorisation holds. */
  readonly bytes: number;
  factorize(): Ldl;
}

/** M = LDLᵀ, with the rows and columns in an order that keeps L sparse. */
export interface Ldl {
  /** The x with Mx = b, refined until its residual is rounding. It throws if there is none. */
  solve(b: ArrayLike<number>): Float64Array;
  /**
   * Changes over to another matrix of the same size, and keeps the analysis unless that matrix has
   * entries in new places. If it throws, the last matrix stays.
   */
  refactorize(M: MatrixLike): void;
}

/** A pivot that must change by more than this share of its scale is not wrong by rounding alone. */
const WRONG_SIGN = 1e-8;
const MOST_REFINEMENTS = 20;
/** The most that a solution may miss a row by, relative to the row's size times its own. */
const BACKWARD_ERROR = 1e-12;
/**
 * A singular M has huge solutions with a tiny backward error, so the residual must be small beside
 * b too. The bound is tighter if a pivot was lost in rounding.
 */
const RESIDUAL = { usual: 1e-3, regularised: 1e-8 };

/**
 * Factorises a symmetric matrix, sparse or dense, that is definite or quasi-definite. The second
 * means [A, Bᵀ; B, −C] with A and C positive definite, in any order of the rows.
 *
 * @example
 * const x = ldl([[4, 1], [1, 3]]).solve([1, 2]);
 */
export function ldl(M: MatrixLike, options: LdlOptions = {}): Ldl {
  return analyzeLdl(M, options).factorize();
}

/** The first half of `ldl`: it orders the rows, and tells what the second half would cost. */
export function analyzeLdl(M: MatrixLike, options: LdlOptions = {}): LdlAnalysis {
  checkOptionNames(options, ["backend"]);
  checkChoice(options.backend, "backend", ["simd", "plain"]);
  const { backend } = options;
  const matrix = readSymmetric(M);
  const analysis = analyseWhole(matrix);
  return {
    entries: analysis.entries,
    flops: analysis.cost.flops,
    bytes: analysis.cost.bytes,
    factorize: () => new Factorisation(matrix, analysis, backend),
  };
}

function analyseWhole({ lower }: Symmetric): Analysis {
  const analysis = analyse(lower, {});
  if (analysis) return analysis;
  throw new InputError("M", "M is too large: its factor would take more than 4.24 GB");
}

class Factorisation implements Ldl {
  private readonly backend: Backend | undefined;
  private matrix: Symmetric;
  private numbers: NumericFactor;
  private residual: Residual;
  private isRegularised: boolean;

  constructor(matrix: Symmetric, { layout }: Analysis, backend?: Backend) {
    this.backend = backend;
    this.matrix = matrix;
    this.numbers = new NumericFactor(layout, backend);
    this.isRegularised = factorChecked(this.numbers, matrix);
    this.residual = new Residual(matrix.lower, matrix.diagonal, backend);
  }

  refactorize(M: MatrixLike): void {
    const given = readSymmetric(M);
    const [size, last] = [given.diagonal.length, this.matrix.diagonal.length];
    if (size !== last) {
      throw new InputError("M", `M is ${size}×${size}, but the last matrix was ${last}×${last}`);
    }
    const fitted = onPattern(given, this.matrix.lower);
    const matrix = fitted ?? given;
    const numbers = fitted
      ? this.numbers
      : new NumericFactor(analyseWhole(given).layout, this.backend);
    try {
      this.isRegularised = factorChecked(numbers, matrix);
    } catch (error) {
      if (fitted) factorChecked(numbers, this.matrix);
      throw error;
    }
    this.matrix = matrix;
    this.numbers = numbers;
    this.residual.release();
    this.residual = new Residual(matrix.lower, matrix.diagonal, this.backend);
  }

  solve(b: ArrayLike<number>): Float64Array {
    const { numbers, residual } = this;
    const { rowSizes } = this.matrix;
    const size = rowSizes.length;
    const rhs = toVector(b, "b", oneForEach("rows", { rows: size, columns: size }, "M"));
    let [x, next] = [new Float64Array(size), new Float64Array(size)];
    const rest = new Float64Array(size);
    numbers.solve(rhs, x);
    residual.compute(rhs, x, rest);
    let miss = largestRatio(rest, rowSizes);
    for (let round = 0; round < MOST_REFINEMENTS; round++) {
      if (miss <= Number.EPSILON * maxAbs(x) && round > 0) break;
      numbers.solve(rest, rest);
      addScaled(next, x, 1, rest);
      residual.compute(rhs, next, rest);
      const [last, now] = [miss, largestRatio(rest, rowSizes)];
      if (now < last) [x, next, miss] = [next, x, now];
      if (!(now < last / 2)) break;
    }
    const share = this.isRegularised ? RESIDUAL.regularised : RESIDUAL.usual;
    const allowed = Math.min(BACKWARD_ERROR * maxAbs(x), share * largestRatio(rhs, rowSizes));
    if (miss <= allowed && Number.isFinite(miss)) return x;
    throw new InputError(
      "M",
      "M is singular, or too near to it for Mx = b to be solved accurately",
    );
  }
}

/** Returns whether a pivot was regularised. */
function factorChecked(numbers: NumericFactor, { lower, diagonal }: Symmetric): boolean {
  numbers.setSigns((i) => Math.sign(diagonal[i]));
  const change = numbers.factor(diagonal, lower.values);
  if (change <= WRONG_SIGN) return change > 0;
  const reason = Number.isNaN(change) ? "a pivot overflowed" : "a pivot has the wrong sign";
  throw new InputError("M", `M is not definite or quasi-definite to working precision: ${reason}`);
}

function largestRatio(v: Float64Array, sizes: Float64Array): number {
  let most = 0;
  for (let i = 0; i < v.length; i++) most = Math.max(most, Math.abs(v[i]) / sizes[i]);
  return most;
}
