import type { ConvexFunction } from "../convex-function.js";
import { ofSingularValues } from "../matrices/of-singular-values.js";
import { checkedNumber, NONNEGATIVE } from "../parameters.js";
import { l1 } from "./l1.js";

/**
 * The nuclear norm of a matrix stored row by row.
 *
 * @formula weight·(the sum of the singular values of X)
 * @conjugate 0 if the largest singular value of Y ≤ weight
 */
export function nuclear(rows: number, columns: number, weight = 1): ConvexFunction {
  return ofSingularValues(rows, columns, l1(checkedNumber("weight", weight, NONNEGATIVE)));
}
