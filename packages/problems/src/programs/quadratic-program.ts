import { answer } from "./answer.js";
import type { QuadraticProgram, QuadraticProgramOptions, QuadraticProgramResult } from "./types.js";

/**
 * Solves min or max ½xᵀQx + c·x + constant, with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper.
 * The defaults, options and result are those of `linearProgram`: in particular x ≥ 0 unless
 * `lower` says otherwise.
 *
 * @example
 * const { x } = quadraticProgram({ Q: [[2, 0], [0, 2]], c: [-2, -4], A: [[1, 1]], rowUpper: [1] });
 */
export function quadraticProgram(
  program: QuadraticProgram,
  options: QuadraticProgramOptions = {},
): QuadraticProgramResult {
  return answer(program, options, "quadratic");
}
