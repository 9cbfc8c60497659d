import { addLinear } from "../calculus/add-linear.js";
import { fromSides, type Side } from "../calculus/sides.js";
import type { ConvexFunction, Decomposition, Triplets } from "../convex-function.js";
import { InputError } from "../input-error.js";
import { lazyUnits, type UnitsOf } from "../matrices/column-units.js";
import { hessianOfForm, isSmall, strongConvexityOf } from "../matrices/hessian.js";
import type { MatrixInput } from "../matrices/matrix-input.js";
import { semidefiniteFactor } from "../matrices/row-factors.js";
import { asSemidefinite, notSemidefinite } from "../matrices/semidefinite.js";
import { checkedEntries } from "../matrices/sparse-input.js";
import { compressed, denseColumns, type SparseRows, toTriplets } from "../matrices/sparse-rows.js";
import { eigenvalues } from "../matrices/spectra/eigenvalues.js";
import { scaledEntries, transposed } from "../matrices/triplets.js";
import { dot, smallest } from "../numerics/vectors.js";
import { checkedVector, checkLength } from "../parameters.js";
import { type Quadratic, sidesByDiagonalising, sidesByIterating } from "./quadratic-sides.js";

/**
 * A convex quadratic, dense or sparse. Only the symmetric part of `Q` counts, so give both triangles.
 * It must be positive semidefinite.
 *
 * @formula ½ xᵀQx + ⟨q, x⟩
 * @conjugate ½ (y − q)ᵀQ⁺(y − q) if y − q is in the range of Q
 */
export function quadraticForm(Q: MatrixInput | Triplets, q?: ArrayLike<number>): ConvexFunction {
  const matrix = symmetricPart(checkedEntries("Q", Q));
  const order = matrix.rows;
  if (q !== undefined) checkLength("q", checkedVector("q", q).length, order);
  const H = asSemidefinite(hessianOfForm(matrix));
  if (!H) throw notSemidefinite(leastEigenvalueInWords(matrix));
  const image = new Float64Array(order);
  const value = (x: Float64Array): number => {
    H.apply(x, image);
    return dot(x, image) / 2;
  };
  const isProxIterative = !isSmall(matrix);
  const decompose = (): Decomposition => ({ Q: toTriplets(matrix), isProxIterative });
  const unitsOf = lazyUnits(decompose);
  const [primal, dual] = isProxIterative
    ? sidesByIterating(
        { H, strongConvexity: strongConvexityOf(H), value, gradient: H.apply },
        unitsOf,
      )
    : smallSides(matrix, H.units, value, unitsOf);
  const form = fromSides({ ...primal, decompose }, dual);
  return q === undefined ? form : addLinear(form, q);
}

/** A sum that is below this share of its terms has lost three digits. */
const CANCELLATION = 1e-3;

function smallSides(
  Q: SparseRows,
  units: Float64Array,
  given: Quadratic["value"],
  unitsOf: UnitsOf,
): [Side, Side] {
  const R = semidefiniteFactor(denseColumns(Q), units);
  const [primal, dual] = sidesByDiagonalising(Q.rows, unitsOf, R);
  if (R.length === Q.rows) return [{ ...primal, value: given }, dual];
  // Near the null space xᵀQx is rounding of either sign, where a sum of squares is still convex.
  const value = (x: Float64Array): number => {
    let terms = 0;
    for (let i = 0; i < x.length; i++) terms += units[i] * x[i] * x[i];
    const sum = given(x);
    return sum >= CANCELLATION * terms ? sum : (primal.value?.(x) ?? sum);
  };
  return [{ ...primal, value }, dual];
}

function symmetricPart(Q: Triplets): SparseRows {
  if (Q.rows !== Q.columns) {
    throw new InputError("Q", `Q must be square, but is ${Q.rows}×${Q.columns}.`);
  }
  // Repeats are added first, so that both triangles round alike.
  const half = scaledEntries(toTriplets(compressed(Q)), () => 0.5);
  return compressed(half, transposed(half));
}

function leastEigenvalueInWords(Q: SparseRows): string | undefined {
  if (!isSmall(Q)) return undefined;
  const entries = Float64Array.from(denseColumns(Q).flatMap((column) => [...column]));
  return `has the eigenvalue ${smallest(eigenvalues(entries, Q.rows).values)}`;
}
