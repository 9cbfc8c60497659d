// How good an answer is, by the definitions alone. Nothing here trusts a solver's own report.
import { adjointTimes, type PlainMatrix, times } from "./matrix.js";

/** ½‖Kx − b‖² + λ‖x‖₁ */
export interface LassoData {
  readonly K: PlainMatrix;
  readonly b: Float64Array;
  readonly lambda: number;
}

export function dot(u: Float64Array, v: Float64Array): number {
  let total = 0;
  for (let i = 0; i < u.length; i++) total += u[i] * v[i];
  return total;
}

export function norm(v: Float64Array): number {
  return Math.sqrt(dot(v, v));
}

export function maxAbs(v: Float64Array): number {
  return v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}

/** maxᵢ (Kx)ᵢ − minⱼ (Kᵀy)ⱼ, for x and y on their simplices. */
export function gameGap(Kx: Float64Array, KTy: Float64Array): number {
  let most = -Infinity;
  let least = Infinity;
  for (let i = 0; i < Kx.length; i++) most = Math.max(most, Kx[i]);
  for (let j = 0; j < KTy.length; j++) least = Math.min(least, KTy[j]);
  return most - least;
}

export function lassoObjective(
  { K, b, lambda }: LassoData,
  x: Float64Array,
  Kx: Float64Array = times(K, x),
): number {
  let squares = 0;
  let magnitudes = 0;
  for (let i = 0; i < b.length; i++) squares += (Kx[i] - b[i]) ** 2;
  for (let j = 0; j < x.length; j++) magnitudes += Math.abs(x[j]);
  return squares / 2 + lambda * magnitudes;
}

/** A lower bound on the optimum: the dual value of y, once it is shrunk into ‖Kᵀy‖∞ ≤ λ. */
export function lassoLowerBound({ K, b, lambda }: LassoData, y: Float64Array): number {
  const shrink = Math.min(1, lambda / maxAbs(adjointTimes(K, y)));
  return -(shrink * shrink * dot(y, y)) / 2 - shrink * dot(b, y);
}

/** The least λ at which x = 0 is the answer. */
export function lambdaMax({ K, b }: Omit<LassoData, "lambda">): number {
  return maxAbs(adjointTimes(K, b));
}

/** The gap of two strategies, once each is clipped at zero and made to sum to 1. */
export function strategyGap(K: PlainMatrix, columns: Float64Array, rows: Float64Array): number {
  const [x, y] = [columns, rows].map((strategy) => {
    const clipped = strategy.map((entry) => Math.max(entry, 0));
    const total = clipped.reduce((sum, entry) => sum + entry, 0);
    return clipped.map((entry) => entry / total);
  });
  return gameGap(times(K, x), adjointTimes(K, y));
}
