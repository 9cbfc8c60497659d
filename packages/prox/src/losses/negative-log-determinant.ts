import type { ConvexFunction } from "../convex-function.js";
import { ofEigenvalues } from "../matrices/of-eigenvalues.js";
import { checkedNumber, POSITIVE } from "../parameters.js";
import { logBarrier } from "./log-barrier.js";

/**
 * The barrier of the positive definite matrices with `order` rows, stored in full, row by row.
 *
 * @formula −weight·log det X if X = Xᵀ ≻ 0
 * @conjugate −weight·(order + log det(−S / weight)) if S = (Y + Yᵀ)/2 ≺ 0
 */
export function negativeLogDeterminant(order: number, weight = 1): ConvexFunction {
  return ofEigenvalues(order, logBarrier(checkedNumber("weight", weight, POSITIVE)));
}
