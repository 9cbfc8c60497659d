import { answer } from "./answer.js";
import type { LinearProgram, LinearProgramOptions, LinearProgramResult } from "./types.js";

/**
 * Solves min or max c·x + constant, with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper.
 *
 * "optimal" means that every row, every reduced cost and the gap are within the tolerance on the
 * given data, and `exact` that they hold to rounding. "infeasible" and "unbounded" come with a ray.
 *
 * @example
 * const { x, duals } = linearProgram({ sense: "max", c: [3, 5], A: [[1, 2]], rowUpper: [4] });
 */
export function linearProgram(
  program: LinearProgram,
  options: LinearProgramOptions = {},
): LinearProgramResult {
  return answer(program, options, "linear");
}
