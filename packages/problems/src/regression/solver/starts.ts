import type { Pair } from "@grpda/core/internal";
import { maxAbs, sum } from "@grpda/linalg/internal";
import { slopesAt } from "../losses.js";
import { type Objective, productOf } from "./objective.js";

const BISECTIONS = 50;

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

/** A start from coefficients alone: their signs made lawful, and the intercept that suits them. */
export function withBestIntercept(
  { K, loss, penalty, hasIntercept }: Objective,
  x: Float64Array,
): Pair {
  penalty.prox(x, 0, x);
  const eta = productOf(K, x);
  if (!hasIntercept) return { x, y: slopesAt(loss, eta) };
  const slopes = (level: number): Float64Array =>
    slopesAt(
      loss,
      eta.map((v) => v + level),
    );
  // Σ slopes rises with the level, and beyond this reach every row is on one side of the constant.
  let reach = maxAbs(eta);
  let level = loss.constant;
  for (let step = 0; step < BISECTIONS; step++) {
    reach /= 2;
    level -= reach * Math.sign(sum(slopes(level)));
  }
  x[0] = level * Math.sqrt(K.rows);
  return { x, y: slopes(level) };
}
