import type { SolvedBy, SolveOptions, Summary } from "@grpda/core";
import { isAuto, solverOptions, summaryOf } from "@grpda/core/internal";
import {
  centerColumns,
  InputError,
  type LinearOperator,
  type MatrixLike,
  toOperator,
} from "@grpda/linalg";
import {
  asStored,
  BorrowedOperator,
  checkChoice,
  checkNumber,
  dot,
  fillRandom,
  gather,
  isStoredOrSmall,
  norm,
  oneForEach,
  release,
  someColumns,
  type Table,
  toStored,
  toVector,
} from "@grpda/linalg/internal";
import { atUnitNorm } from "./data/coordinates.js";
import { Design } from "./data/design.js";
import { readWeights } from "./data/read-penalty.js";
import { type Response, responseOf } from "./data/response.js";
import { answerAt, feasibleDual, interceptsAt } from "./engine/answer.js";
import { Engine } from "./engine/engine.js";
import { dualNear } from "./engine/gap.js";
import { iterate } from "./engine/iterate.js";
import { Primal, productOf } from "./engine/objective.js";
import type { LassoLayers } from "./engine/rounds.js";
import { ElasticNet, elasticNet } from "./penalties/elastic-net.js";
import { NEWTON, ROUNDING } from "./tuning.js";

export interface LassoResult extends Summary {
  readonly solvedBy: SolvedBy;
  readonly x: Float64Array;
  /** 0 unless asked for. */
  readonly intercept: number;
  /** The dual point behind the gap. At the solution it is the residual Kx + intercept − b. */
  readonly y: Float64Array;
}

const LAYERS = ["workingSet", "screening", "polish"] as const;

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
  const solver = solverOptions(options ?? {}, ["lambda", "weights", "intercept", ...LAYERS]);
  if (options?.lambda === undefined)
    throw new InputError("lambda", "lasso needs the option lambda");
  if (solver.average)
    throw new InputError("average", "lasso has no ergodic average: use solve for that");
  const { lambda, intercept = false } = options;
  checkNumber(lambda, "lambda", "finite and at least 0", (value) => value >= 0 && value < Infinity);
  for (const name of ["intercept", ...LAYERS] as const)
    checkChoice(options[name], name, [true, false]);
  const isOn = isAuto(options);
  const { workingSet = isOn, screening = isOn, polish = isOn } = options;
  // Working sets leave few passes over K, too few to pay for a copy.
  const borrowed = workingSet && BorrowedOperator.suits(K) && new BorrowedOperator(K, "K");
  const operator = borrowed || toOperator(K);
  const weights = readWeights(options.weights, operator, "K", "at least 0");
  const y = toVector(b, "b", oneForEach("rows", operator));
  const response = responseOf({
    loss: "squared",
    y,
    weights: new Float64Array(y.length).fill(1),
    hasIntercept: intercept,
  });
  checkRange(norm(response.b), "b", "The target");
  const x0 = solver.x0 && toVector(solver.x0, "x0", oneForEach("columns", operator));
  const y0 = solver.y0 && toVector(solver.y0, "y0", oneForEach("rows", operator));
  const given = { response, lambda, weights, centres: intercept, x0, y0 };

  let result: LassoResult;
  if ((workingSet || screening || polish) && (borrowed || isStoredOrSmall(operator))) {
    result = inRounds(borrowed || toStored(operator), given, {
      ...solver,
      workingSet,
      screening,
      polish,
    });
  } else result = asPrinted(operator, given, solver);
  if (borrowed) borrowed.release();
  else if (operator !== K) release(operator);
  return { ...result, seconds: (performance.now() - began) / 1000 };
}

interface Given {
  readonly response: Response;
  readonly lambda: number;
  readonly weights: Float64Array;
  readonly centres: boolean;
  readonly x0?: Float64Array;
  readonly y0?: Float64Array;
}

function inRounds(table: Table, given: Given, options: SolveOptions & LassoLayers): LassoResult {
  const { response, lambda, weights, centres, x0, y0 } = given;
  const design = new Design({ table, centres, probe: response.b });
  checkColumns(design);
  const engine = new Engine(design, response.loss);
  const penalty = elasticNet.create({ l1Ratio: 1, weights }, design).times(lambda);
  const start = x0 ? engine.startAt(design.coordinates(x0)) : engine.nullStart;
  const solution = engine.solve(penalty, { ...start, y: y0 }, options);
  engine.release();
  const { z } = solution.primal;
  const { summary } = answerAt(solution, design, response.shifts);
  const [{ value: intercept }] = interceptsAt(design, z, response.shifts);
  return { ...summary, x: design.coefficients(z), intercept, y: feasibleDual(solution) };
}

/** Problem (71) on the user's own operator, from the paper's start y₀ = Kx₀ − b. */
function asPrinted(operator: LinearOperator, given: Given, options: SolveOptions): LassoResult {
  const { response, lambda, weights, centres, x0 = new Float64Array(operator.columns) } = given;
  const { loss, b, shifts } = response;
  const stored = asStored(operator);
  // Large means are taken out of a copy, which the engine's design knows how to do.
  const design = stored && new Design({ table: stored, centres });
  if (design) checkColumns(design);
  const centred = centres ? centerColumns(design?.source.table ?? operator) : undefined;
  const K = centred ?? operator;
  const penalty = new ElasticNet({ slopes: weights }, lambda);
  const free = penalty.weakerThan(0, 0);
  const norms = design
    ? gather(design.units, free).map((unit) => unit && 1 / unit)
    : normsOf(K, free);
  const freeColumns = free.length > 0 ? atUnitNorm(someColumns(K, free), norms) : undefined;
  const nullLoss = dot(b, b) / 2;
  const scale = { nullLoss, zero: ROUNDING.product ** 2 * nullLoss, y: norm(b), z: norm(b) };
  const objective = { K, loss, penalty, centres, free, freeColumns, rounding: 0, scale };
  const y0 = given.y0 ?? new Primal(objective, x0).slopes;
  if (centres) loss.slopes.balance(y0);
  const result = iterate(objective, { ...options, x0, y0 }).result();
  const { x, iterations } = result;
  const y = freeColumns
    ? dualNear(objective, x, result.y, NEWTON.projection + iterations).y
    : result.y;
  const level = centred ? dot(centred.means, x) + (design ? dot(design.origins, x) : 0) : 0;
  const intercept = shifts.reduce((total, shift) => total + shift, 0) - level;
  return { ...summaryOf(result), x, intercept, y };
}

/** For a product each; or if there are many, all at about their typical size. */
function normsOf(K: LinearOperator, columns: readonly number[]): Float64Array {
  const A = columns.length > 0 ? someColumns(K, columns) : K;
  const probe = new Float64Array(columns.length);
  if (columns.length <= NEWTON.projection) {
    return probe.slice().map((_, p) => norm(productOf(A, probe.fill(0).fill(1, p, p + 1))));
  }
  return probe.fill(norm(productOf(A, fillRandom(probe, 1))) / norm(probe));
}

/** Refuses a column whose squares are out of range, which could pass for a constant one. */
function checkColumns({ units, source }: Design): void {
  const largestIn = source.scanner();
  for (let j = 0; j < units.length; j++) {
    if (units[j] > 1e-150 && units[j] < 1e130) continue;
    const largest = largestIn(j);
    const isConstant = units[j] === 0 && largest === Math.abs(source.offsets[j]);
    if (!isConstant)
      checkRange(units[j] > 0 ? 1 / units[j] : largest, "K", `Column ${j} of the matrix`);
  }
}

/** The square of a size, and its rounding error, must be within the range of a double. */
function checkRange(size: number, argument: string, place: string): void {
  if (size === 0 || (size > 1e-130 && size < 1e150)) return;
  const remedy = "rescale it to between 1e-130 and 1e150";
  throw new InputError(argument, `${place} is too large or too small to square: ${remedy}`);
}
