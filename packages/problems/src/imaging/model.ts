import type { SolveOptions, Summary } from "@grpda/core";
import {
  type Certificate,
  Limits,
  type Point,
  solveWith,
  summaryOf,
  type Tolerances,
} from "@grpda/core/internal";
import { type LinearOperator, multiply, multiplyAdjoint } from "@grpda/linalg";
import { norm, setScaled } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";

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
}

/** What ties an image u to the data: g(u), and perhaps a term f(Au). */
export interface Fidelity {
  readonly g: ConvexFunction;
  readonly data?: Term;
  readonly start: Float64Array;
}

/** What suits a model. Only the tolerance outlasts a method that the caller names. */
export interface Preset extends Pick<SolveOptions, "method" | "beta" | "restart"> {
  readonly tolerance: number;
}

export interface Solution {
  readonly summary: Summary;
  readonly x: Float64Array;
  /** Tiles that were solved in single precision keep it. */
  readonly y: Float64Array | Float32Array;
}

/** A large ψ lets the step grow slowly, which suits a K of steady gain: few trials are rejected. */
export const PSI = 1.6;
/** The rounding error of the regulariser, relative to the weight times the sum of the samples. */
export const ROUNDING = 64 * Number.EPSILON;
/** How much the gradient stretches a typical image. */
const TYPICAL_GAIN = 2;
/** Few pictures are done sooner than the first, and a check costs about five iterations. */
const CHECKS = { first: 30, shortestWait: 8 };
/** Keeps the progress moving. */
const LONGEST_WAIT = 100;

/** @param limits Those of the work that this run goes on from. The summary counts it all. */
export function solveModel(
  model: Model,
  options: SolveOptions,
  preset: Preset,
  limits: Limits = new Limits(options),
): Solution {
  const { K, g, f, start, repair } = model;
  const { method = "auto", ...given } = options;
  const chosen =
    method === "auto"
      ? { psi: PSI, swap: false, ...preset }
      : { method, tolerance: preset.tolerance };
  const bracket = bracketAt(model);
  let checks = 0;
  let shortfall = Infinity;
  const result = solveWith(
    { K, g, f },
    { ...chosen, ...given, x0: start },
    {
      limits,
      scale: {
        gain: TYPICAL_GAIN,
        x: norm(start) || 1,
        y: model.weight * Math.sqrt(start.length) || 1,
      },
      certify(point, tolerances, out): void {
        setGap(out, bracket(point), tolerances);
        shortfall = out.error / out.threshold;
        checks++;
      },
      checkInterval: (iteration) => checkInterval(iteration, shortfall, CHECKS),
    },
  );
  limits.count({ products: repair ? checks + 1 : 0 });
  const summary = { ...summaryOf(result), ...limits.summary(), backend: result.backend ?? "plain" };
  return { summary, x: result.x, y: repair?.(result.y).y ?? result.y };
}

/**
 * A check waits until the gap may be small enough. On pictures the gap falls about
 * as the fourth power of the iteration count, or more slowly.
 */
export function checkInterval(
  iteration: number,
  shortfall: number,
  { first, shortestWait }: typeof CHECKS,
): number {
  if (iteration === 0) return first;
  const growth = Math.min(shortfall ** (1 / 4) - 1, 1) || 0;
  return Math.ceil(
    Math.max(Math.min(growth * iteration, LONGEST_WAIT), iteration / 16, shortestWait),
  );
}

/** The optimum lies within `gap` below `objective`, up to `rounding`. */
export interface Bracket {
  readonly objective: number;
  readonly gap: number;
  readonly rounding: number;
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

export function setGap(
  out: Certificate,
  { objective, gap, rounding }: Bracket,
  tolerances: Tolerances,
): void {
  out.setGap(objective, gap, Math.abs(objective), tolerances);
  // An objective that is zero to rounding has no relative accuracy: the gap is held to rounding.
  if (objective <= rounding) out.threshold = Math.max(out.threshold, rounding);
}

/** A pair with its products, which are taken only if they are looked at. */
export function pointOf(term: () => Term, x: Float64Array, y: Float64Array): Point {
  return {
    x,
    y,
    get Kx() {
      return multiply(term().K, x);
    },
    get KTy() {
      return multiplyAdjoint(term().K, y);
    },
  };
}
