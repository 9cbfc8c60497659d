import { distance, norm } from "@grpda/linalg/internal";
import type { Pair } from "../problem/point.js";

/** The most that β changes at one restart. */
const MAX_CHANGE = 100;
/** The most that β strays from its start. */
const MAX_DRIFT = 1e12;
/** A relative move below this is rounding, and says nothing about the distance still to go. */
const NOISE = 1e-13;

/**
 * The β for the next epoch. A method does best at √β = balance·‖y − y*‖ / ‖x − x*‖, and the moves
 * of the last epoch stand in for those distances. β goes half way there, on a log scale.
 */
export function balancedBeta(
  beta: number,
  firstBeta: number,
  from: Pair,
  to: Pair,
  balance: number = 1,
): number {
  const primalMove = distance(from.x, to.x);
  const dualMove = distance(from.y, to.y);
  if (primalMove <= NOISE * norm(to.x) && dualMove <= NOISE * norm(to.y)) return beta;
  const change = clampFactor((balance * dualMove) / primalMove / Math.sqrt(beta), MAX_CHANGE);
  return firstBeta * clampFactor((change * beta) / firstBeta, MAX_DRIFT);
}

/** The nearest factor between 1/most and most. */
export function clampFactor(factor: number, most: number): number {
  return Math.min(Math.max(factor, 1 / most), most);
}
