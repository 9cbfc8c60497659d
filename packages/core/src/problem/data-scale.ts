import { InputError, type LinearOperator } from "@grpda/linalg";
import { distance, dot, fillRandom, norm } from "@grpda/linalg/internal";
import { conjugate } from "@grpda/prox";
import { written } from "./contracts.js";
import {
  minimiserSize,
  proxNormAtZero,
  sizesAfterUnitStep,
  typicalSlope,
} from "./function-scale.js";
import type { Pair } from "./point.js";
import type { Saddle } from "./saddle.js";

/** The sizes that the data suggest. They follow any change of units, and depend on no iterate. */
export interface DataScale {
  /** How much K stretches a typical vector. */
  readonly gain: number;
  /** Estimates of ‖x*‖ and ‖y*‖. */
  readonly x: number;
  readonly y: number;
  /**
   * Whether the data are so large or small that a prox may overflow or underflow. The estimates
   * may then be far off, and no certificate can rest on them.
   */
  readonly isExtreme?: boolean;
  /**
   * Whether the estimates are guesses, because neither a function (a barrier, say)
   * nor its conjugate has a minimiser. Then x* and y* are not zero, and a point's own
   * norms serve as its scale.
   */
  readonly isGuess?: boolean;
}

/** If sizes are within this factor of 1, a product of three cannot overflow or underflow. */
const RANGE = 1e100;

/** A bound this many times further out than the kinks of f says nothing of the size of x. */
const BOUND_OVER_KINKS = 1e4;

/** Beyond the rounding of single precision, which an operator may well use. */
const ADJOINT_MISMATCH = 1e-5;

export function dataScale({ K, g, fConjugate }: Saddle): DataScale {
  const u = fillRandom(new Float64Array(K.columns), 1);
  const v = fillRandom(new Float64Array(K.rows), 2);
  const gain = typicalGain(K, u, v);
  const f = conjugate(fConjugate);
  const gConjugate = conjugate(g);
  const sides = [
    [g, u],
    [gConjugate, u],
    [f, v],
    [fConjugate, v],
  ] as const;
  // For a LASSO these are ‖b‖/gain and ‖b‖; for a linear program, ‖b‖/gain and ‖c‖/gain.
  const ofF = minimiserSize(f, v) / gain;
  let x = leastPositive(minimiserSize(g, u), ofF);
  let y = leastPositive(minimiserSize(fConjugate, v), minimiserSize(gConjugate, u) / gain);
  // If x's size comes only from a bound, which may stand for infinity, f's kinks say more.
  if (x > 0 && y > 0 && ofF === 0) {
    const kinks = typicalSlope(fConjugate, y, v) / gain;
    if (kinks > 0 && x > BOUND_OVER_KINKS * kinks) x = kinks;
  }
  const isGuess = x === 0 && y === 0 && sides.some(([h, work]) => proxNormAtZero(h, 1, work) > 0);
  if (x === 0 && y > 0) {
    x = leastPositive(typicalSlope(gConjugate, gain * y, u), typicalSlope(fConjugate, y, v) / gain);
  }
  x ||= y || 1;
  y ||= leastPositive(typicalSlope(f, gain * x, v), typicalSlope(g, x, u) / gain) || x;
  const sizes = [gain, x, y, gain * x, gain * y];
  // Extreme parameters defeat the estimates above, but show in the result of one proximal step.
  for (const [h, work] of sides) sizes.push(...sizesAfterUnitStep(h, work));
  return { gain, x, y, isExtreme: !sizes.every(isInRange), isGuess };
}

/** The sizes of the data, or those of the pair where the data's are only guesses. */
export function sizesAt(scale: DataScale, { x, y }: Pair): DataScale {
  if (!scale.isGuess) return scale;
  const [xSize, ySize] = [norm(x), norm(y)];
  const isMeasurable = [xSize, ySize].every((size) => size > 0 && isInRange(size));
  return isMeasurable ? { ...scale, x: xSize, y: ySize } : { ...scale, isExtreme: true };
}

/**
 * The sizes that stand in for an x or a y that tends to zero. They are those of the data, reduced
 * until ⟨Kx, y⟩ at those sizes is within the objective. So a huge inactive bound loosens no test.
 */
export function fallbackSizes(
  scale: DataScale,
  { x, y }: Pair,
  objective: number,
): { x: number; y: number } {
  const room = Math.abs(objective) / scale.gain;
  const limits = [
    Math.sqrt(room / scale.x / scale.y),
    room / scale.x / norm(y),
    room / norm(x) / scale.y,
  ];
  const share = Math.min(1, ...limits.filter((limit) => !Number.isNaN(limit)));
  return scale.isGuess ? { x: 0, y: 0 } : { x: share * scale.x, y: share * scale.y };
}

function isInRange(size: number): boolean {
  return size === 0 || (size >= 1 / RANGE && size <= RANGE);
}

/** Also tests the adjoint, since with a wrong one no certificate would mean anything. */
function typicalGain(K: LinearOperator, u: Float64Array, v: Float64Array): number {
  const Ku = written("K", "apply", K.rows, (out) => K.apply(u, out));
  const KTv = written("K", "applyAdjoint", K.columns, (out) => K.applyAdjoint(v, out));
  const [uSize, vSize] = [norm(u), norm(v)];
  const gain = Math.max(norm(Ku) / uSize, norm(KTv) / vSize);
  const [left, right] = [dot(Ku, v), dot(u, KTv)];
  const mismatch = Math.abs(left - right) / (uSize * vSize);
  if (mismatch > ADJOINT_MISMATCH * gain && mismatch > 100 * roundingNoise(K, u, Ku, v, KTv)) {
    const evidence = `⟨Kx, y⟩ = ${left} but ⟨x, Kᵀy⟩ = ${right}`;
    throw new InputError("K", `K.applyAdjoint is not the adjoint of K.apply: ${evidence}`);
  }
  return leastPositive(gain) || 1;
}

/** The rounding error of the products, from tiny changes of the input. It is large if K cancels. */
function roundingNoise(
  K: LinearOperator,
  u: Float64Array,
  Ku: Float64Array,
  v: Float64Array,
  KTv: Float64Array,
): number {
  const [forward, backward] = [Ku.slice(), KTv.slice()];
  let noise = 0;
  for (let k = 1; k <= 8; k++) {
    const nudge = (entry: number): number => entry * (1 + k * 1e-9);
    K.apply(u.map(nudge), forward);
    K.applyAdjoint(v.map(nudge), backward);
    noise = Math.max(noise, distance(forward, Ku) / norm(u), distance(backward, KTv) / norm(v));
  }
  return noise;
}

/** The least of the finite positive values, or 0 if there is none. */
function leastPositive(...values: number[]): number {
  const least = Math.min(...values.filter((value) => value > 0));
  return least < Infinity ? least : 0;
}
