import type { SolveOptions, Summary } from "@grpda/core";
import {
  Certificate,
  type Limits,
  type Point,
  ROUNDING,
  runWith,
  summaryOf,
  type Tolerances,
} from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { norm, setScaled, sum } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { CHECKS, STEPS } from "../tuning.js";

/** The term f(Kx). */
export interface Term {
  readonly K: LinearOperator;
  readonly f: ConvexFunction;
}

/** min g(x) + f(Kx), where g and f both have a `conjugateValue`. */
export interface Model extends Term {
  readonly g: ConvexFunction;
  readonly start: Float64Array;
  /** That of the regulariser. */
  readonly weight: number;
  /** A point near y at which the dual is finite, where y itself may not be one. Costs a product. */
  readonly repair?: (y: Float64Array) => Pick<Point, "y" | "KTy">;
  /** The samples of a picture that costs as much to solve. By default the length of x. */
  readonly cost?: number;
}

/** The caller's options for the solver, and the limits that have run since the call. */
export interface Task {
  readonly options: SolveOptions & Tolerances;
  readonly limits: Limits;
}

/** What suits a model, unless the caller names a method. */
export type Preset = Required<Pick<SolveOptions, "restart">> & {
  readonly method: "grpda-l" | "agrpda-l";
  readonly beta?: number;
};

export interface Solution {
  readonly summary: Summary;
  readonly x: Float64Array;
  /** Tiles that were solved in single precision keep it. */
  readonly y: Float64Array | Float32Array;
}

/** The optimum lies within `gap` below `objective`, up to `rounding`. */
export interface Bracket {
  readonly objective: number;
  readonly gap: number;
  readonly rounding: number;
}

export const UNKNOWN: Bracket = { objective: Number.NaN, gap: Number.NaN, rounding: 0 };

/** Whether an answer is due at once, with no certificate. */
export const isLate = (limits: Limits, samples: number): boolean =>
  samples > CHECKS.mostSamplesWhenLate && limits.isOutOfTime;

/**
 * GRPDA-L with β = (‖y − y*‖ / ‖x − x*‖)², at which the paper's bound (31) is least. A dual entry
 * travels about `weight`, and a sample about `distance`. Restarts correct β where that is a poor guess.
 */
export function balancedSteps(weight: number, distance: number, restart = true): Preset {
  const beta = (weight / distance) ** 2;
  const isKnown = beta > 0 && beta < Infinity;
  return isKnown ? { method: "grpda-l", restart, beta } : { method: "grpda-l", restart: true };
}

/** Solves by core. The summary counts all the work of the task. */
export function solveModel(model: Model, preset: Preset, task: Task): Solution {
  const { K, g, f, start, repair, cost = start.length } = model;
  const { limits } = task;
  if (isLate(limits, cost)) return unsolved(start, K.rows, preset, task);
  const { method = "auto", ...options } = task.options;
  const chosen = method === "auto" ? { psi: STEPS.psi, swap: false, ...preset } : { method };
  const bracket = bracketAt(model);
  let shortfall = Infinity;
  const run = runWith(
    { K: cost > CHECKS.mostSamplesWhenLate ? breakingOff(K, limits) : K, g, f },
    { ...chosen, ...options, x0: start },
    {
      limits,
      scale: {
        gain: STEPS.typicalGain,
        x: norm(start) || 1,
        y: model.weight * Math.sqrt(start.length) || 1,
      },
      certify(point, tolerances, out): void {
        certificateOf(isLate(limits, cost) ? UNKNOWN : bracket(point), tolerances, out);
        shortfall = out.error / out.threshold;
        if (repair) limits.count({ products: 1 });
      },
      checkInterval: (iteration) => checkInterval(iteration, shortfall, CHECKS.core),
    },
  );
  if (run.status !== "optimal" && isLate(limits, cost)) {
    const { x, products, extraTrials } = run.state();
    limits.count({ products, extraTrials });
    return unsolved(Number.isNaN(sum(x)) ? start : x, K.rows, preset, task);
  }
  const result = run.result();
  if (repair) limits.count({ products: 1 });
  const summary = { ...summaryOf(result), ...limits.summary(), backend: result.backend ?? "plain" };
  return { summary, x: result.x, y: repair?.(result.y).y ?? result.y };
}

/**
 * One iteration may take many products. Once the time is up they give NaN, which breaks it off
 * after its primal step, and which no certificate accepts.
 */
function breakingOff(K: LinearOperator, limits: Limits): LinearOperator {
  const guard = (name: "apply" | "applyAdjoint") => (v: Float64Array, out: Float64Array) => {
    if (limits.isOutOfTime) out.fill(Number.NaN);
    else K[name](v, out);
  };
  return Object.assign(Object.create(K), {
    apply: guard("apply"),
    applyAdjoint: guard("applyAdjoint"),
  });
}

/** The answer when the limits leave no time for more than x. */
export function unsolved(x: Float64Array, rows: number, preset: Preset, task: Task): Solution {
  const { options, limits } = task;
  const { method = "auto" } = options;
  const summary = summaryWith(certificateOf(UNKNOWN, options), limits, {
    status: limits.ending() ?? "time-limit",
    method: method === "auto" ? preset.method : method,
    backend: "plain",
  });
  return { summary, x, y: new Float64Array(rows) };
}

/** The summary of work that core did not certify, which has no residuals. */
export function summaryWith(
  { objective, gap, error, threshold }: Certificate,
  limits: Limits,
  { status, method, backend }: Pick<Summary, "status" | "method" | "backend">,
): Summary {
  const figures = { objective, gap: Number.isFinite(gap) ? gap : undefined, error, threshold };
  const residuals = { primalResidual: Number.NaN, dualResidual: Number.NaN };
  const work = { method, backend, ...limits.summary() };
  return { status, certificate: "gap", ...figures, ...residuals, ...work };
}

/**
 * A check waits until the gap may be small enough. On pictures the gap falls about
 * as the fourth power of the iteration count, or more slowly.
 */
export function checkInterval(
  iteration: number,
  shortfall: number,
  { first, shortest }: { first: number; shortest: number },
): number {
  if (iteration === 0) return first;
  const growth = Math.min(shortfall ** (1 / 4) - 1, 1) || 0;
  const wait = Math.min(growth * iteration, CHECKS.longest);
  return Math.ceil(Math.max(wait, iteration / 16, shortest));
}

/** Takes the objective at x, and the dual objective at y or at its repair. */
export function bracketAt({ K, g, f, start, weight, repair }: Model): (point: Point) => Bracket {
  const rounding = ROUNDING * weight * Math.sqrt(start.length) * norm(start);
  const slopes = new Float64Array(K.columns);
  return (point) => {
    const { y, KTy } = repair?.(point.y) ?? point;
    setScaled(slopes, -1, KTy);
    const dual =
      -(f.conjugateValue?.(y) ?? Number.NaN) - (g.conjugateValue?.(slopes) ?? Number.NaN);
    const objective = g.value(point.x) + f.value(point.Kx);
    return { objective, gap: objective - dual, rounding };
  };
}

export function certificateOf(
  { objective, gap, rounding }: Bracket,
  tolerances: Tolerances,
  out = new Certificate(),
): Certificate {
  out.setGap(objective, gap, Math.abs(objective), tolerances);
  // An objective that is zero to rounding has no relative accuracy: the gap is held to rounding.
  if (objective <= rounding) out.threshold = Math.max(out.threshold, rounding);
  return out;
}
