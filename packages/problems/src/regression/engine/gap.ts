import type { Certificate, Tolerances } from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { addScaled, conjugateGradient, maxAbs, norm, sum } from "@grpda/linalg/internal";
import type { Penalty } from "../penalties/penalty.js";
import { NEWTON, ROUNDING } from "../tuning.js";
import { adjointOf, type Objective, type Primal, productOf } from "./objective.js";

export interface Dual {
  readonly y: Float64Array;
  readonly KTy: Float64Array;
}

type WithGap = Required<Pick<Penalty, "fenchelGap">>;

/**
 * The duality gap at z and at the largest feasible multiple ty of y. It is the sum of the Fenchel
 * gaps of the loss and the penalty, none of whose terms is negative, so nothing large cancels.
 */
export function dualityGap(
  { loss, penalty, rounding, scale }: Objective,
  primal: Pick<Primal, "z" | "eta" | "loss">,
  { y, KTy }: Dual,
  tolerances: Tolerances,
  out: Certificate,
): { ofLoss: number; ofPenalty: number } {
  const noise = rounding && rounding * norm(y);
  const { t, value, gap: ofPenalty } = (penalty as WithGap).fenchelGap(primal.z, KTy, noise);
  const ofLoss = loss.fenchelGap(primal.eta, y, t);
  const [objective, gap] = [primal.loss + value, ofLoss + ofPenalty];
  // The objective itself is the gap at y = 0.
  const isBetter = gap < objective;
  const size = Math.max(objective, Number.EPSILON * scale.nullLoss);
  out.setGap(objective, isBetter ? Math.max(gap, 0) : objective, size, tolerances);
  out.dualScale = isBetter ? t : 0;
  if (objective <= scale.zero && tolerances.tolerance > 0) {
    out.threshold = Math.max(out.threshold, scale.zero);
  }
  return isBetter ? { ofLoss, ofPenalty } : { ofLoss: primal.loss, ofPenalty: value };
}

/** About the gap at the slopes of a smooth loss, with no pass over the rows. It proves nothing. */
export function estimatedGap({ penalty, free, scale }: Objective, primal: Primal): number {
  const gradient = primal.gradient.slice();
  let imbalance = 0;
  for (const j of free) {
    if (!isAtBound(penalty, j, primal.z, gradient[j])) imbalance += gradient[j] ** 2;
    gradient[j] = 0;
  }
  const noise = ROUNDING.product * scale.y;
  const { t, value, gap } = (penalty as WithGap).fenchelGap(primal.z, gradient, noise);
  const ofLoss = (1 - t) ** 2 * primal.loss + (imbalance * scale.z) / (2 * scale.y);
  return Math.min(ofLoss + gap, primal.loss + value);
}

/**
 * A point near a guess that lies among the loss's slopes and is orthogonal to the unpenalised
 * columns, where no shrinking could make it feasible. If that fails, the gap will shrink it to 0.
 *
 * @param steps The most steps of conjugate gradients at a time.
 */
export function dualNear(
  objective: Objective,
  z: Float64Array,
  guess: Float64Array,
  steps: number,
): Dual {
  const { K, loss, penalty, centres, free, freeColumns } = objective;
  const y = guess.slice();
  const repair = (): boolean => {
    loss.slopes.clip(y);
    if (centres) loss.slopes.balance(y);
    return !freeColumns || project(objective, freeColumns, z, y, steps);
  };
  let isOrthogonal = repair();
  // Where some rows are separated, their slopes must be exactly 0, which no small move makes them.
  for (const share of isOrthogonal || loss.quadratic || loss.kinks ? [] : NEWTON.vanishing) {
    const least = share * maxAbs(guess);
    if (isOrthogonal || !guess.some((slope) => slope !== 0 && Math.abs(slope) < least)) continue;
    y.set(guess.map((slope) => (Math.abs(slope) < least ? 0 : slope)));
    isOrthogonal = repair();
  }
  const KTy = adjointOf(K, y);
  if (isOrthogonal) for (const j of free) if (!isAtBound(penalty, j, z, KTy[j])) KTy[j] = 0;
  return { y, KTy };
}

/**
 * The slopes at a point as a dual point, with no new product, if that can be had. The columns are
 * centred, so taking the weighted mean off each output changes Kᵀy at the intercepts alone.
 */
export function dualFromSlopes(
  { loss, free, freeColumns, weights }: Objective,
  primal: Primal,
): Dual | undefined {
  if (free.length === 0) return { y: primal.slopes, KTy: primal.gradient };
  if (freeColumns || loss.kinks) return undefined;
  const { slopes } = primal;
  const y = new Float64Array(slopes.length);
  for (let rows = y.length / free.length, start = 0; start < y.length; start += rows) {
    centre(slopes.subarray(start, start + rows), weights, y.subarray(start, start + rows));
  }
  const moved = loss.slopes.clip(y);
  if (moved !== 0 && !(moved <= 4 * Number.EPSILON * norm(y))) return undefined;
  const KTy = primal.gradient.slice();
  for (const j of free) KTy[j] = 0;
  return { y, KTy };
}

function centre(v: Float64Array, weights: Float64Array | undefined, out: Float64Array): void {
  const mean = sum(v) / v.length;
  if (weights) addScaled(out, v, -mean, weights);
  else for (let i = 0; i < v.length; i++) out[i] = v[i] - mean;
}

/** A coordinate that is held at 0 by its sign needs only Kᵀy ≥ 0. */
function isAtBound({ signed }: Penalty, j: number, z: Float64Array, slope: number): boolean {
  return signed?.[j] === 1 && z[j] === 0 && slope >= 0;
}

/** Each row moves in proportion to its room, so the rows at a bound stay there. */
function project(
  { loss, penalty, free }: Objective,
  A: LinearOperator,
  z: Float64Array,
  y: Float64Array,
  steps: number,
): boolean {
  const isHeld = new Float64Array(A.columns);
  const work = new Float64Array(A.rows);
  for (let round = 0, last = Infinity; ; round++) {
    const excess = adjointOf(A, y);
    for (const [p, j] of free.entries()) {
      if (!isHeld[p] && !isAtBound(penalty, j, z, excess[p])) [isHeld[p], last] = [1, Infinity];
      excess[p] *= isHeld[p];
    }
    const [worst, goal] = [maxAbs(excess), ROUNDING.product * norm(y)];
    if (worst <= goal) return true;
    if (!(worst < last / 2) || round === 8) return false;
    last = worst;
    const room = loss.slopes.room(y);
    const apply = (v: Float64Array, out: Float64Array): void => {
      A.apply(v, work);
      room.apply(work);
      A.applyAdjoint(work, out);
    };
    const tolerance = Math.max(goal / (2 * norm(excess)), 1e-8);
    const most = Math.min(steps, 20 + 5 * Math.min(A.rows, A.columns));
    const move = productOf(
      A,
      conjugateGradient({ apply, preconditioner: isHeld }, excess, tolerance, most),
    );
    room.apply(move);
    addScaled(y, y, -1, move);
    loss.slopes.clip(y);
  }
}
