import type { SolveOptions } from "@grpda/core";
import {
  exactQuadratic,
  Limits,
  lazyState,
  type Point,
  recall,
  remember,
  solverOptions,
} from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { checkChoice, isList, show, toVector } from "@grpda/linalg/internal";
import { type Kind, signOf, toProgram } from "./check-program.js";
import { decide } from "./decide.js";
import { gradientAt, type Program, type Solution } from "./program.js";
import { SizedProduct } from "./sized-product.js";
import type { Settings } from "./solve-program.js";
import type { LinearProgramOptions, LinearProgramResult, QuadraticProgram } from "./types.js";

/**
 * A program's iterations are cheap, so it gets more than `solve`. With a
 * time limit there is no cap.
 */
const DEFAULT_MAX_ITERATIONS = 2_000_000;
/** Beyond 2²³ properties, V8 renumbers an object's keys for each that is added, and never ends. */
const MOST_BY_NAME = 8_000_000;

/** Solves a user's program, and gives the answer in the user's own terms. */
export function answer(
  program: QuadraticProgram,
  options: LinearProgramOptions,
  kind: Kind,
): LinearProgramResult {
  const solver = solverOptions(options, ["relax", "presolve", "warmStart"]);
  const { relax = false, presolve = true, warmStart, timeLimit } = options;
  const { maxIterations = Number.isFinite(timeLimit) ? Infinity : DEFAULT_MAX_ITERATIONS } =
    options;
  const limits = new Limits({ maxIterations, timeLimit, signal: options.signal });
  checkChoice(relax, "relax", [true, false]);
  checkChoice(presolve, "presolve", [true, false]);
  if (warmStart !== undefined && !isList(warmStart?.x)) {
    throw new InputError(
      "warmStart",
      `warmStart must be an earlier result, not ${show(warmStart)}`,
    );
  }
  const minimisation = toProgram(program, kind, relax);
  const sign = signOf(program);
  const settings = {
    ...toSettings(minimisation, sign, { x0: warmStart?.x, y0: warmStart?.duals, ...solver }),
    presolve,
    memory: recall(warmStart),
  };
  const { summary, solution, ray, crossedBounds, memory } = decide(minimisation, settings, limits);

  // Adding 0 turns −0 into 0.
  const { x, y: duals, Kx: rowValues, KTy } = inCallersSense(minimisation, sign, solution);
  const reducedCosts = gradientAt(minimisation, x).map((slope, j) => sign * slope - KTy[j] + 0);
  const { lower, upper } = minimisation.rows;
  const violation = rowValues.reduce(
    (most, value, i) => Math.max(most, lower[i] - value, value - upper[i]),
    0,
  );
  const { constant, c, Q } = minimisation;
  const exact =
    Q && Number.isFinite(summary.objective) ? exactQuadratic(constant, c, Q, x) : Number.NaN;
  const objective = Number.isFinite(exact) ? exact : summary.objective;
  const { rowNames, columnNames } = program;
  const hasNames = (rowNames ?? columnNames) && Math.max(x.length, duals.length) <= MOST_BY_NAME;
  const byName = hasNames && {
    x: named(columnNames, x),
    reducedCosts: named(columnNames, reducedCosts),
    rowValues: named(rowNames, rowValues),
    duals: named(rowNames, duals),
  };
  const result = {
    ...summary,
    ...limits.summary(),
    objective: sign * objective + 0,
    ...{ x, rowValues, duals, reducedCosts, violation },
    ...(ray && { ray }),
    ...(crossedBounds && { crossedBounds }),
    ...(byName && { byName }),
  };
  return remember(result, memory);
}

function toSettings(
  program: Program,
  sign: number,
  options: SolveOptions,
): Omit<Settings, "presolve"> {
  const { x0, y0, stop, onProgress, ...rest } = options;
  if (options.average) throw new InputError("average", "average is not kept for a program");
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
    ...rest,
    start: {
      x: start(x0, "x0", program.c.length, "columns"),
      y: start(y0, "y0", program.rows.lower.length, "rows").map((dual) => sign * dual),
    },
    onProgress:
      onProgress && ((check): void => onProgress({ ...check, objective: sign * check.objective })),
    stop:
      stop &&
      ((solution, state): boolean => {
        const shown = lazyState(state, () => inCallersSense(program, sign, solution()));
        return stop(Object.assign(shown, { objective: sign * state.objective }));
      }),
  };
}

function inCallersSense(program: Program, sign: number, solution: Solution): Point {
  const x = solution.x.map((value) => value + 0);
  const y = solution.y.map((dual) => sign * dual + 0);
  const Kx = new SizedProduct(program.byRows).of(x).sums;
  return { x, y, Kx, KTy: new SizedProduct(program.byColumns).of(y).sums };
}

function named(names: readonly string[] | undefined, values: Float64Array): Record<string, number> {
  // Without a prototype it fills many times as fast, and a name such as "__proto__" is a name.
  const record: Record<string, number> = Object.create(null);
  for (let i = 0; names && i < names.length; i++) record[names[i]] = values[i];
  return Object.setPrototypeOf(record, Object.prototype);
}
