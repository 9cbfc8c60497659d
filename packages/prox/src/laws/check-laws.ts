import { type Side, sidesOf } from "../calculus/sides.js";
import type { ConvexFunction } from "../convex-function.js";
import { probe } from "../numerics/probe.js";
import {
  COUNT,
  checkedNumber,
  checkedVector,
  checkLength,
  checkOptions,
  POSITIVE,
  reject,
} from "../parameters.js";
import { DECOMPOSITION_LAWS } from "./decomposition-laws.js";
import { PROX_LAWS } from "./prox-laws.js";
import { type Law, trialOf } from "./trial.js";
import { VALUE_LAWS } from "./value-laws.js";

export interface CheckLawsOptions {
  /** The length of the test points. Default: the size of the function, or else 12. */
  readonly size?: number;
  /** Test points of your own. Default: entries from 1e-8 to 1e8 times `dataScale`, ties and zeros. */
  readonly points?: readonly ArrayLike<number>[];
  /** Default: from 1e-8 to 1e8. */
  readonly steps?: ArrayLike<number>;
  /** The size of the function's parameters, such as a centre or a weight. Default 1. */
  readonly dataScale?: number;
  /** The relative error allowed in a prox or a value. Default 1e-12. */
  readonly tolerance?: number;
}

/** A broken law, with the first input that broke it. */
export interface LawViolation {
  readonly law: string;
  /** Whether the law failed for the function or for its conjugate. */
  readonly side: "function" | "conjugate";
  readonly message: string;
  readonly point: Float64Array;
  readonly step: number;
}

const OPTIONS = ["size", "points", "steps", "dataScale", "tolerance"];

/**
 * Tests that the members of `f` describe one convex function. It returns the laws that are broken,
 * so an empty list is a pass. The same call always gives the same answer.
 *
 * @example
 * expect(checkLaws(myFunction)).toEqual([]);
 */
export function checkLaws(f: ConvexFunction, options: CheckLawsOptions = {}): LawViolation[] {
  const [primal, dual] = sidesOf(f);
  checkOptions("options", options, OPTIONS);
  const dataScale = checkedNumber("dataScale", options.dataScale ?? 1, POSITIVE);
  const tolerance = checkedNumber("tolerance", options.tolerance ?? 1e-12, POSITIVE);
  const steps = checkedVector(
    "steps",
    options.steps ?? [1, 0.1, 7, 1e-4, 1e4, 1e-8, 1e8],
    POSITIVE,
  );
  const points = testPoints(f, options, dataScale);

  const violations: LawViolation[] = [];
  for (const side of ["function", "conjugate"] as const) {
    const laws = new Map<string, Law>(
      Object.entries({ ...PROX_LAWS, ...VALUE_LAWS, ...DECOMPOSITION_LAWS }),
    );
    // Moreau's identity can leave a prox outside the domain by the rounding of v, through no fault of f.
    if (side === "conjugate" && !f.conjugateProx) laws.delete("finite at its prox");
    const pair: [Side, Side] = side === "function" ? [primal, dual] : [dual, primal];
    for (const step of steps) {
      for (const [k, point] of points.entries()) {
        const other = points[(k + 1) % points.length];
        const trial = trialOf(...pair, point, other, step, dataScale, tolerance);
        for (const [law, test] of laws) {
          const message = test(trial);
          if (message === undefined) continue;
          violations.push({ law, side, message, point, step });
          laws.delete(law);
        }
      }
    }
  }
  return violations;
}

function testPoints(f: ConvexFunction, options: CheckLawsOptions, scale: number): Float64Array[] {
  const { points } = options;
  if (points !== undefined && !(Array.isArray(points) && points.length > 0)) {
    reject("points", "an array of at least one vector", points);
  }
  const given = points?.map((point, k) => checkedVector("points", point, undefined, `[${k}]`));
  const size = checkedNumber("size", options.size ?? f.size ?? given?.[0].length ?? 12, COUNT);
  if (f.size !== undefined && size !== f.size) reject("size", `${f.size}, the size of f`, size);
  for (const point of given ?? []) checkLength("points", point.length, size);
  if (given) return given;
  return [1, 3, 0.1, 1e-4, 1e-8, 1e4, 1e8].flatMap((magnitude, k) => {
    const unit = magnitude * scale;
    const generic = probe(size, k).map((entry) => unit * entry);
    const tied = probe(size, -k).map((entry) => unit * Math.round(1.4 * entry));
    return [
      generic,
      tied,
      generic.map(Math.abs),
      generic.map((entry) => -Math.abs(entry)),
      new Float64Array(size),
    ];
  });
}
