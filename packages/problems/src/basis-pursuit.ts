import type { SolvedBy, SolveOptions, Summary } from "@grpda/core";
import { isAuto, solverOptions, solveWith, summaryOf } from "@grpda/core/internal";
import { type LinearOperator, type MatrixLike, multiply, toOperator } from "@grpda/linalg";
import { checkNumber, distance, oneForEach, toVector } from "@grpda/linalg/internal";
import { l1, l2Ball, point, translate } from "@grpda/prox";
import { readWeights } from "./regression/data/read-penalty.js";

export interface BasisPursuitOptions extends SolveOptions {
  /** The most that ‖Kx − b‖ may be. Default 0, which asks for Kx = b. */
  readonly noise?: number;
  /** A positive factor on each |xⱼ|. Default 1. */
  readonly weights?: ArrayLike<number>;
}

export interface BasisPursuitResult extends Summary {
  readonly solvedBy: SolvedBy;
  readonly x: Float64Array;
  /** A dual point, with |Kᵀy| ≤ weights. If the status is "infeasible", the ray that proves it. */
  readonly y: Float64Array;
  /** ‖Kx − b‖ */
  readonly misfit: number;
}

/**
 * Minimises Σ wⱼ|xⱼ| subject to ‖Kx − b‖ ≤ noise.
 *
 * @example
 * const { x } = basisPursuit([[1, 2, 0], [0, 0, 1]], [4, 1]); // [0, 2, 1]
 */
export function basisPursuit(
  K: MatrixLike,
  b: ArrayLike<number>,
  options: BasisPursuitOptions = {},
): BasisPursuitResult {
  const solver = solverOptions(options, ["noise", "weights"]);
  checkNumber(options.noise, "noise", "finite and at least 0", (v) => v >= 0 && v < Infinity);
  const operator = toOperator(K);
  const target = toVector(b, "b", oneForEach("rows", operator));
  const { noise = 0 } = options;
  const weights = readWeights(options.weights, operator, "K", "above 0");

  const f = noise > 0 ? translate(l2Ball(noise), target) : point(target);
  const result = solveWith({ K: operator, g: l1(weights), f }, solver, {
    wantsExactness: isAuto(solver),
  });
  const { x, ray } = result;
  const misfit = distance(multiply(operator, x), target);
  return {
    ...summaryOf(result),
    products: result.products + (ray ? 1 : 2),
    x,
    y: ray ?? dualFeasible(operator, result.y, weights),
    misfit,
  };
}

/** y, shortened until |Kᵀy| ≤ weights. Then −⟨b, y⟩ − noise·‖y‖ is a lower bound on the optimum. */
function dualFeasible(K: LinearOperator, y: Float64Array, weights: Float64Array): Float64Array {
  const KTy = new Float64Array(K.columns);
  K.applyAdjoint(y, KTy);
  const excess = KTy.reduce((most, entry, j) => Math.max(most, Math.abs(entry) / weights[j]), 1);
  return y.map((entry) => entry / excess);
}
