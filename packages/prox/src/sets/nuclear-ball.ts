import type { ConvexFunction } from "../convex-function.js";
import { ofSingularValues } from "../matrices/of-singular-values.js";
import { l1Ball } from "./l1-ball.js";

/**
 * The ball of the nuclear norm, for a matrix stored row by row.
 *
 * @formula 0 if the sum of the singular values of X ≤ radius
 * @conjugate radius·(the largest singular value of Y)
 */
export function nuclearBall(rows: number, columns: number, radius = 1): ConvexFunction {
  return ofSingularValues(rows, columns, l1Ball(radius));
}
