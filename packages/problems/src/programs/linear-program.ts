import type { SolveOptions, Summary } from "@grpda/core";
import { type Point, solverOptions } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { checkChoice, toVector } from "@grpda/linalg/internal";
import { signOf, toProgram } from "./check-program.js";
import { decide } from "./decide.js";
import type { Program, Solution } from "./program.js";
import type { Settings } from "./solve-program.js";
import type { LinearProgram, LinearProgramOptions, LinearProgramResult } from "./types.js";
import { SizedProduct } from "./units.js";

/** Iterations are cheap and many. A caller who sets a time limit has said how many. */
const DEFAULT_MAX_ITERATIONS = 2_000_000;

/**
 * Solves min or max c·x + constant, with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper.
 *
 * "optimal" means that the relative primal residual, dual residual and gap are all within the
 * tolerance on the given data. "infeasible" and "unbounded" come with a ray.
 *
 * @example
 * const { x, duals } = linearProgram({ sense: "max", c: [3, 5], A: [[1, 2]], rowUpper: [4] });
 */
export function linearProgram(
  program: LinearProgram,
  options: LinearProgramOptions = {},
): LinearProgramResult {
  const began = performance.now();
  const solver = solverOptions(options, ["relax", "presolve"]);
  const { relax = false, presolve = true } = options;
  checkChoice(relax, "relax", [true, false]);
  checkChoice(presolve, "presolve", [true, false]);
  const minimisation = toProgram(program, relax);
  const sign = signOf(program);
  const settings = { ...toSettings(minimisation, sign, solver), presolve };
  const { summary, solution, ray, crossedBounds } = decide(minimisation, settings, began);

  // Adding 0 turns −0 into 0.
  const { x, y: duals, Kx: rowValues, KTy } = inCallersSense(minimisation, sign, solution);
  const reducedCosts = minimisation.c.map((cost, j) => sign * cost - KTy[j] + 0);
  const { rowNames, columnNames } = program;
  const byName = (rowNames ?? columnNames) && {
    x: named(columnNames, x),
    reducedCosts: named(columnNames, reducedCosts),
    rowValues: named(rowNames, rowValues),
    duals: named(rowNames, duals),
  };
  return {
    ...summary,
    objective: sign * objectiveOf(summary) + 0,
    seconds: (performance.now() - began) / 1000,
    ...{ x, rowValues, duals, reducedCosts },
    ...(ray && { ray: ray.direction }),
    ...(crossedBounds && { crossedBounds }),
    ...(byName && { byName }),
  };
}

/** The least value of a minimisation is +∞ over an empty set. */
function objectiveOf({ status, objective }: Summary): number {
  if (status === "infeasible") return Infinity;
  return status === "unbounded" ? -Infinity : objective;
}

function toSettings(
  program: Program,
  sign: number,
  options: SolveOptions,
): Omit<Settings, "presolve"> {
  const { x0, y0, stop, onProgress, method = "auto", ...rest } = options;
  if (options.average) throw new InputError("average", "average is not kept for a linear program");
  const start = (
    values: ArrayLike<number> | undefined,
    name: string,
    length: number,
    each: string,
  ): Float64Array =>
    values === undefined
      ? new Float64Array(length)
      : toVector(values, name, { length, because: `the program has that many ${each}` });
  return {
    restart: true,
    maxIterations: Number.isFinite(options.timeLimit) ? Infinity : DEFAULT_MAX_ITERATIONS,
    ...rest,
    method: method === "auto" ? "halpern" : method,
    start: {
      x: start(x0, "x0", program.c.length, "columns"),
      y: start(y0, "y0", program.rows.lower.length, "rows").map((dual) => sign * dual),
    },
    onProgress:
      onProgress && ((check): void => onProgress({ ...check, objective: sign * check.objective })),
    stop:
      stop &&
      ((solution, state): boolean =>
        stop({
          ...state,
          ...inCallersSense(program, sign, solution),
          objective: sign * state.objective,
        })),
  };
}

function inCallersSense(program: Program, sign: number, solution: Solution): Point {
  const x = solution.x.map((value) => value + 0);
  const y = solution.y.map((dual) => sign * dual + 0);
  const Kx = new SizedProduct(program.byRows).of(x).sums;
  return { x, y, Kx, KTy: new SizedProduct(program.byColumns).of(y).sums };
}

function named(names: readonly string[] | undefined, values: Float64Array): Record<string, number> {
  return Object.fromEntries(Array.from(names ?? [], (name, i) => [name, values[i]]));
}
