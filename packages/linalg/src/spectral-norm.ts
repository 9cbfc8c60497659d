import { checkNumber, checkOptionNames } from "./checks.js";
import { InputError } from "./input-error.js";
import { type MatrixLike, toOperator } from "./to-operator.js";
import { addScaled, fillRandom, norm, setScaled } from "./vectors.js";

export interface SpectralNormOptions {
  /** The relative growth of the estimate at which to stop. Default 1e-12. */
  readonly tolerance?: number;
  /** The most products with K, each with one with Kᵀ. Default 2000. */
  readonly maxIterations?: number;
}

/**
 * ‖K‖, the largest singular value, by Golub-Kahan bidiagonalisation from a fixed random start.
 * The estimate rises to the norm from below.
 */
export function spectralNorm(K: MatrixLike, options: SpectralNormOptions = {}): number {
  checkOptionNames(options, ["tolerance", "maxIterations"]);
  const { tolerance = 1e-12, maxIterations = 2000 } = options;
  checkNumber(tolerance, "tolerance", "at least 0", (value) => value >= 0);
  checkNumber(maxIterations, "maxIterations", "at least 1", (value) => value >= 1);
  const operator = toOperator(K);
  const v = fillRandom(new Float64Array(operator.columns), 0);
  const u = new Float64Array(operator.rows);
  const Kv = new Float64Array(operator.rows);
  const KTu = new Float64Array(operator.columns);
  setScaled(v, 1 / norm(v), v);

  // The entries of the bidiagonal matrix, diagonal and superdiagonal in turn.
  const entries: number[] = [];
  function extend(vector: Float64Array, product: Float64Array): boolean {
    addScaled(vector, product, -(entries.at(-1) ?? 0), vector);
    const length = norm(vector);
    if (!Number.isFinite(length)) throw new InputError("K", `A product with K gave ${length}`);
    if (length <= Number.EPSILON * (entries[0] ?? 0)) return false;
    entries.push(length);
    setScaled(vector, 1 / length, vector);
    return true;
  }

  let estimate = 0;
  for (let k = 1, nextCheck = 4; k <= maxIterations; k++) {
    operator.apply(v, Kv);
    if (!extend(u, Kv)) break;
    operator.applyAdjoint(u, KTu);
    if (!extend(v, KTu)) break;
    if (k < nextCheck) continue;
    nextCheck += 4 + (k >> 2);
    const previous = estimate;
    estimate = bidiagonalNorm(entries);
    if (estimate - previous <= tolerance * estimate) break;
  }
  return bidiagonalNorm(entries);
}

/** The top eigenvalue of the tridiagonal matrix with these entries beside a zero diagonal. */
function bidiagonalNorm(entries: readonly number[]): number {
  const unit = entries.reduce((most, entry) => Math.max(most, entry), 0);
  let low = 1;
  let high = 2;
  while (high - low > Number.EPSILON) {
    // Sturm: `middle` is above every eigenvalue exactly when all the pivots are positive.
    const middle = (low + high) / 2;
    let pivot = middle;
    for (let k = 0; k < entries.length && pivot > 0; k++) {
      pivot = middle - (entries[k] / unit) ** 2 / pivot;
    }
    if (pivot > 0) high = middle;
    else low = middle;
  }
  return low * unit;
}
