import type { SolveOptions } from "@grpda/core";
import { solverOptions } from "@grpda/core/internal";
import { InputError, type MatrixLike, toOperator } from "@grpda/linalg";
import {
  asStored,
  BorrowedOperator,
  checkChoice,
  checkNumber,
  oneForEach,
  release,
  toVector,
} from "@grpda/linalg/internal";
import { Design } from "../design/design.js";
import { Target } from "../design/target.js";
import { readWeights } from "../design/weights.js";
import { isStoredOrSmall, toStored } from "../stored.js";
import type { LassoResult } from "./answer.js";
import { LassoSolver } from "./lasso-solver.js";
import { hasLayers, LASSO_LAYERS, type LassoLayers, layersOf } from "./layers.js";
import { matrixFree, solveWhole } from "./whole.js";

export interface LassoOptions extends Omit<SolveOptions, "average">, LassoLayers {
  /** The weight λ ≥ 0 of the penalty. */
  readonly lambda: number;
  /** A factor wⱼ ≥ 0 on λ for each column. Zero leaves the column unpenalised. */
  readonly weights?: ArrayLike<number>;
  /** Whether to fit an unpenalised constant. Default false. */
  readonly intercept?: boolean;
}

/**
 * Minimises ½‖Kx − b‖² + λ Σ wⱼ|xⱼ|, and stops on the duality gap.
 *
 * @example
 * const { x } = lasso([[1, 0], [0, 1]], [3, 0.5], { lambda: 1 }); // [2, 0]
 */
export function lasso(K: MatrixLike, b: ArrayLike<number>, options: LassoOptions): LassoResult {
  const began = performance.now();
  const solver = solverOptions(options ?? {}, ["lambda", "weights", "intercept", ...LASSO_LAYERS]);
  if (options?.lambda === undefined)
    throw new InputError("lambda", "lasso needs the option lambda");
  if (solver.average)
    throw new InputError("average", "lasso has no ergodic average: use solve for that");
  const { lambda, intercept = false } = options;
  checkNumber(lambda, "lambda", "finite and at least 0", (value) => value >= 0 && value < Infinity);
  for (const name of ["intercept", ...LASSO_LAYERS] as const)
    checkChoice(options[name], name, [true, false]);
  const layers = layersOf(options);
  // Working sets leave few passes over K, too few to pay for a copy.
  const borrowed = layers.workingSet && BorrowedOperator.suits(K) && new BorrowedOperator(K, "K");
  const operator = borrowed || toOperator(K);
  const target = new Target(toVector(b, "b", oneForEach("rows", operator)), intercept);
  const weights = readWeights(options.weights, operator, "K", "at least 0");

  let result: LassoResult;
  if (borrowed || asStored(operator) || (hasLayers(layers) && isStoredOrSmall(operator))) {
    const engine = new LassoSolver(
      new Design(borrowed || toStored(operator), intercept, target),
      target,
      weights,
    );
    result = engine.solve(lambda, { ...solver, ...layers });
    engine.release();
  } else {
    const lambdas = weights.map((weight) => lambda * weight);
    result = solveWhole(matrixFree(operator, intercept), target, lambdas, solver);
  }
  if (borrowed) borrowed.release();
  else if (operator !== K) release(operator);
  return { ...result, seconds: (performance.now() - began) / 1000 };
}
