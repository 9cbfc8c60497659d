import { throughOrthonormalRows } from "../calculus/orthonormal-rows.js";
import { fromSides, type Side, sidesOf } from "../calculus/sides.js";
import type { ConvexFunction } from "../convex-function.js";
import { checkedSystem, diagonalised } from "../matrices/linear-system.js";
import { type MatrixInput, mapOfRows } from "../matrices/matrix-input.js";
import { tripletsOfRows } from "../matrices/triplets.js";
import { dot } from "../numerics/vectors.js";
import { squaredDistance } from "./squared-distance.js";

/**
 * Least squares with a matrix of any shape and rank. It is factorised once, so a prox costs a few
 * products at any step. For a large A, make it the solver's K and use `squaredDistance(b)`.
 *
 * @formula ½‖Ax − b‖²
 * @conjugate min ½‖z‖² + ⟨b, z⟩ over z with Aᵀz = y
 */
export function leastSquares(A: MatrixInput, b: ArrayLike<number>): ConvexFunction {
  const [rows, rightSide] = checkedSystem(A, b);
  const { basis, sigma, targets, residual } = diagonalised(rows, rightSide);
  const diagonal = squaredDistance(
    targets,
    sigma.map((value) => value * value),
  );
  const [primal, dual] = sidesOf(throughOrthonormalRows(diagonal, mapOfRows(basis)));
  const floor = dot(residual, residual) / 2;
  const decompose: Side["decompose"] = () => ({
    terms: [{ A: tripletsOfRows(rows), f: squaredDistance(rightSide) }],
  });
  return fromSides({ ...raised(primal, floor), decompose }, raised(dual, -floor));
}

function raised(h: Side, constant: number): Side {
  const { value } = h;
  return { ...h, value: value && ((x) => value(x) + constant) };
}
