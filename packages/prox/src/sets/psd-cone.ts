import type { ConvexFunction } from "../convex-function.js";
import { ofEigenvalues } from "../matrices/of-eigenvalues.js";
import { withConeScales } from "./cone.js";
import { nonnegative } from "./nonnegative.js";

/**
 * The positive semidefinite matrices with `order` rows, stored in full, row by row.
 *
 * @formula 0 if X = Xᵀ ⪰ 0
 * @conjugate 0 if Y + Yᵀ ⪯ 0
 */
export function psdCone(order: number): ConvexFunction {
  return withConeScales(ofEigenvalues(order, nonnegative()));
}
