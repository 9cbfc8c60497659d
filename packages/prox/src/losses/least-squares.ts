import { fromSides, type Side } from "../calculus/sides.js";
import type { ConvexFunction, Decomposition, Triplets } from "../convex-function.js";
import { lazyUnits, type UnitsOf } from "../matrices/column-units.js";
import { hessianOfSquares, isSmall, strongConvexityOf } from "../matrices/hessian.js";
import type { MatrixInput } from "../matrices/matrix-input.js";
import { reducedSystem } from "../matrices/row-factors.js";
import { checkedEntries } from "../matrices/sparse-input.js";
import {
  compressed,
  denseColumns,
  multiply,
  multiplyAdjoint,
  type SparseRows,
  toTriplets,
} from "../matrices/sparse-rows.js";
import { combine, dot, maxNorm } from "../numerics/vectors.js";
import { checkedVector, checkLength } from "../parameters.js";
import { type Quadratic, sidesByDiagonalising, sidesByIterating } from "./quadratic-sides.js";
import { squaredDistance } from "./squared-distance.js";

/**
 * Least squares with a matrix of any shape and rank, dense or sparse.
 *
 * @formula ½‖Ax − b‖²
 * @conjugate min ½‖z‖² + ⟨b, z⟩ over z with Aᵀz = y
 */
export function leastSquares(A: MatrixInput | Triplets, b: ArrayLike<number>): ConvexFunction {
  const matrix = compressed(checkedEntries("A", A));
  const rightSide = checkedVector("b", b);
  checkLength("b", rightSide.length, matrix.rows);
  const residual = new Float64Array(matrix.rows);
  const value = (x: Float64Array): number => {
    multiply(matrix, x, residual);
    combine(residual, 1, residual, -1, rightSide);
    // The last term keeps a NaN that meets a column of zeros.
    return dot(residual, residual) / 2 + 0 * maxNorm(x);
  };
  const gradient = (x: Float64Array, out: Float64Array): void => {
    value(x);
    multiplyAdjoint(matrix, residual, out);
  };
  const isProxIterative = !isSmall(matrix);
  const decompose = (): Decomposition => ({
    terms: [{ A: toTriplets(matrix), f: squaredDistance(rightSide) }],
    isProxIterative,
  });
  const unitsOf = lazyUnits(decompose);
  const [primal, dual] = isProxIterative
    ? largeSides(matrix, value, gradient, unitsOf)
    : smallSides(matrix, rightSide, unitsOf);
  return fromSides({ ...primal, value, decompose }, dual);
}

function smallSides(A: SparseRows, b: Float64Array, unitsOf: UnitsOf): [Side, Side] {
  const { R, c, miss } = reducedSystem(denseColumns(A), b);
  const [primal, dual] = sidesByDiagonalising(A.columns, unitsOf, R, c);
  const { value } = dual;
  return [primal, { ...dual, value: value && ((y) => value(y) - (miss * miss) / 2) }];
}

function largeSides(
  A: SparseRows,
  value: Quadratic["value"],
  gradient: Quadratic["gradient"],
  unitsOf: UnitsOf,
): [Side, Side] {
  const H = hessianOfSquares(A);
  const strongConvexity = A.rows < A.columns ? 0 : strongConvexityOf(H);
  return sidesByIterating({ H, strongConvexity, value, gradient }, unitsOf);
}
