import type { SolveOptions } from "@grpda/core";
import { solverOptions } from "@grpda/core/internal";
import { centerColumns, InputError, type MatrixLike, toOperator } from "@grpda/linalg";
import {
  asStored,
  checkChoice,
  checkNumber,
  oneForEach,
  release,
  toVector,
} from "@grpda/linalg/internal";
import { readWeights } from "../regression/weights.js";
import { isStoredOrSmall } from "../stored.js";
import type { LassoResult } from "./answer.js";
import { Design } from "./design.js";
import { LASSO_LAYERS, type LassoLayers, LassoSolver, layersOf } from "./lasso-solver.js";
import { Target } from "./target.js";
import { solveWhole } from "./whole.js";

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
  const operator = toOperator(K);
  const values = toVector(b, "b", oneForEach("rows", operator));
  const weights = readWeights(options.weights, operator, "K", "at least 0");

  const layers = layersOf(options);
  let result: LassoResult;
  if (asStored(operator) || (Object.values(layers).includes(true) && isStoredOrSmall(operator))) {
    const design = new Design(operator, intercept);
    const engine = new LassoSolver(design, values, weights);
    result = engine.solve(lambda, { ...solver, ...layers });
    engine.release();
  } else {
    const centred = intercept ? centerColumns(operator) : undefined;
    const means = centred?.means ?? new Float64Array(operator.columns);
    const design = { operator: centred ?? operator, centres: intercept, means };
    const lambdas = weights.map((weight) => lambda * weight);
    result = solveWhole(design, new Target(values, intercept), lambdas, solver);
  }
  if (operator !== K) release(operator);
  return { ...result, seconds: (performance.now() - began) / 1000 };
}
