import type { ConvexFunction } from "../convex-function.js";
import { ofSingularValues } from "../matrices/of-singular-values.js";
import { lInfinity } from "./l-infinity.js";

/**
 * The spectral norm of a matrix stored row by row.
 *
 * @formula weight·(the largest singular value of X)
 * @conjugate 0 if the sum of the singular values of Y ≤ weight
 */
export function spectral(rows: number, columns: number, weight = 1): ConvexFunction {
  return ofSingularValues(rows, columns, lInfinity(weight));
}
