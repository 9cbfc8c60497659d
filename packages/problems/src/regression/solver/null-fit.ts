import type { Pair } from "@grpda/core/internal";
import { sum } from "@grpda/linalg/internal";
import type { Loss } from "../losses.js";
import type { Columns } from "./columns.js";
import { adjointProductOf, type Objective, productOf } from "./objective.js";
import { gather } from "./penalty.js";
import { hasFreeColumns } from "./polisher.js";
import { solveObjective } from "./solve-objective.js";
import { settleTies } from "./ties.js";

/** Tight, since λ_max is read from the dual point, which converges as the root of the gap. */
const NULL_FIT = { tolerance: 1e-14, maxIterations: 5000 };
/** Ridge zeroes nothing, so its λ_max is where it explains this share of the loss. */
const RIDGE_EXPLAINS = 1e-3;

/** The intercept at the loss's `constant`, with slopes that add up to 0 where they have a choice. */
export function constantFit({ K, loss, hasIntercept }: Objective): Pair {
  const x = new Float64Array(K.columns);
  const level = hasIntercept ? loss.constant : 0;
  if (hasIntercept) x[0] = level * Math.sqrt(K.rows);
  const y = slopesAt(loss, new Float64Array(K.rows).fill(level));
  const { kinks } = loss;
  if (kinks && hasIntercept) {
    const share = -sum(y) / kinks.filter((kink) => kink === level).length;
    for (let i = 0; i < y.length; i++) if (kinks[i] === level) y[i] = share;
  }
  return { x, y };
}

/** A subgradient of the loss at η: 0 in each row that is at its kink. */
export function slopesAt(loss: Loss, eta: Float64Array): Float64Array {
  const { kinks, lower, upper } = loss;
  if (kinks) return eta.map((v, i) => (v < kinks[i] ? lower[i] : v > kinks[i] ? upper[i] : 0));
  const slopes = new Float64Array(eta.length);
  loss.differentiate?.(eta, slopes, new Float64Array(eta.length));
  return slopes;
}

/**
 * The best model with every penalised coefficient at zero, and the least λ for which its dual point
 * proves it optimal. `objective` has the penalty at λ = 1.
 */
export function nullFit(objective: Objective, columns: Columns): Pair & { lambdaMax: number } {
  const { K, loss, penalty, hasIntercept, nullLoss } = objective;
  const groups = Array.from(penalty.groups.slopes.keys());
  const free = groups.filter((k) => penalty.isUnpenalised(k));
  let { x, y } = constantFit(objective);
  if (free.length === groups.length || nullLoss === 0) return { x, y, lambdaMax: 0 };
  if (hasFreeColumns(objective) || (hasIntercept && !loss.kinks)) {
    const { penalty: none, coordinates } = penalty.restrict(free);
    const part = { ...objective, K: columns.select(coordinates), penalty: none };
    const result = solveObjective(part, { ...NULL_FIT, x0: gather(x, coordinates), y0: y });
    for (let j = 0; j < coordinates.length; j++) x[coordinates[j]] = result.x[j];
    y = result.y;
  }
  if (penalty.groups.slopes.some((slope) => slope > 0)) {
    y = settleTies(objective, { x, y });
    return { x, y, lambdaMax: penalty.dualNorm(adjointProductOf(K, y)) };
  }
  // For a large λ the loss falls by Σ pull² / (λ·curvature).
  const KTy = adjointProductOf(K, y);
  const falls = penalty.groups.curvatures.map((c, k) => c && penalty.pullOn(k, KTy) ** 2 / c);
  return { x, y, lambdaMax: sum(falls) / (RIDGE_EXPLAINS * loss.f.value(productOf(K, x))) || 0 };
}
