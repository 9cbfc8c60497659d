import type { ConvexFunction } from "./convex-function.js";

/** The relative violation of a constraint that a few dozen roundings can explain. 64 ulps. */
export const ROUNDING = 1.4210854715202004e-14;

/** The same for a constraint on a sum of `terms` numbers. */
export const roundingOfSum = (terms: number): number => ROUNDING + terms * Number.EPSILON;

/** The indicator of `excess` ≤ 0. NaN stays NaN. */
export const indicator = (excess: number): number => (excess <= 0 ? 0 : excess * Infinity);

/** The domain scale of a function that is finite everywhere. */
export const everywhere = (): number => 1;

/** The largest t in [0, 1] with t·size ≤ limit, for a limit ≥ 0. NaN stays NaN. */
export const scaleToFit = (size: number, limit: number): number =>
  size <= limit ? 1 : limit / size;

/** The domain scale of a function whose domain is a cone, from its value: all or nothing. */
export const scaleIntoCone = (value: number): number =>
  Number.isNaN(value) ? value : Number(value < Infinity);

/**
 * The members that all norms share, and all other support functions of a bounded set around the
 * origin. The conjugate is the indicator of that set, which `scale` describes in full.
 */
export function dualBall(
  scale: (y: Float64Array) => number,
  termsOfSum: (length: number) => number = (length) => length,
): Required<Pick<ConvexFunction, "conjugateValue" | "domainScale" | "conjugateDomainScale">> {
  return {
    conjugateValue: (y) => indicator(1 - roundingOfSum(termsOfSum(y.length)) - scale(y)),
    domainScale: everywhere,
    conjugateDomainScale: scale,
  };
}
