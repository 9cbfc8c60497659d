import { roundingOfSum } from "../domain.js";
import { combine, dot, largest, norm, rescale } from "../numerics/vectors.js";

// Factors R with independent rows. Each column is measured against its own size, so the rank does
// not depend on its units.

/** ‖Ax − b‖² = ‖Rx − c‖² + miss². */
export interface ReducedSystem {
  readonly R: Float64Array[];
  readonly c: Float64Array;
  readonly miss: number;
}

/** QR by modified Gram-Schmidt with pivoting, on the columns of A. It overwrites them. */
export function reducedSystem(columns: readonly Float64Array[], b: Float64Array): ReducedSystem {
  const units = Float64Array.from(columns, (column) => norm(column));
  for (const [j, column] of columns.entries()) rescale(column, 1 / (units[j] || 1), column);
  const noise = roundingOfSum(Math.max(b.length, columns.length));
  const remaining = units.map(Math.sign);
  const residual = b.slice();
  const R: Float64Array[] = [];
  const c: number[] = [];
  while (R.length < b.length && largest(remaining) > 0) {
    const pivot = pivotOf(remaining, units);
    const direction = columns[pivot].map((entry) => entry / remaining[pivot]);
    const row = new Float64Array(columns.length);
    for (const [j, column] of columns.entries()) {
      if (remaining[j] === 0) continue;
      row[j] = units[j] * removeComponent(column, direction);
      const length = norm(column);
      remaining[j] = length > noise ? length : 0;
    }
    R.push(row);
    c.push(removeComponent(residual, direction));
  }
  return { R, c: Float64Array.from(c), miss: norm(residual) };
}

/** Q = RᵀR, by Cholesky's method with pivoting. `units` are the sizes of the diagonal entries. */
export function semidefiniteFactor(
  Q: readonly Float64Array[],
  units: Float64Array,
): Float64Array[] {
  const roots = units.map(Math.sqrt);
  const rest = Q.map((row, i) => row.map((entry, j) => entry / roots[i] / roots[j]));
  const R: Float64Array[] = [];
  while (R.length < Q.length) {
    const remaining = roots.map((_, j) => rest[j][j]);
    if (!(largest(remaining) > roundingOfSum(Q.length))) break;
    const pivot = pivotOf(remaining, units);
    const row = rest[pivot].map((entry) => entry / Math.sqrt(remaining[pivot]));
    for (const [i, other] of rest.entries()) {
      combine(other, 1, other, -row[i], row);
      other[pivot] = 0;
    }
    rest[pivot].fill(0);
    R.push(row.map((entry, j) => entry * roots[j]));
  }
  return R;
}

/** Of the columns with nearly the most left, the one in the largest units, which rounds the worst. */
function pivotOf(remaining: Float64Array, units: Float64Array): number {
  const enough = largest(remaining) / 2;
  const sizes = remaining.map((share, j) => (share >= enough ? share * units[j] : -1));
  return sizes.indexOf(largest(sizes));
}

/** Makes v orthogonal to a unit vector, and returns the component that it had. */
export function removeComponent(v: Float64Array, direction: Float64Array): number {
  const component = dot(direction, v);
  combine(v, 1, v, -component, direction);
  return component;
}
