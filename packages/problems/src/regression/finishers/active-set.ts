import { addScaled, countNonzeros, maxAbs, setScaled } from "@grpda/linalg/internal";
import type { Support } from "./support.js";

/** A quadratic whose Hessian is a Gram matrix and a diagonal, plus Σ λⱼ|xⱼ|, as seen from a point x. */
export interface Model {
  readonly x: Float64Array;
  /** That of the quadratic, which is kept up to date as x moves. */
  readonly gradient: Float64Array;
  readonly lambdas: Float64Array;
  readonly ridge?: Float64Array;
  /** 1 for each coordinate that must not be negative. */
  readonly signed?: Uint8Array;
  /** A gradient that exceeds its λ by no more than this is rounding. */
  readonly noise: number;
}

/** How many columns enter at once: at first, and at least. */
const FIRST_BATCH = 8;
const LEAST_BATCH = 4;
/** In a dependence among columns, a share this small is what rounding leaves of a zero. */
const NO_SHARE = 1e-9;

/**
 * The active-set method, until x is optimal or `isOver`. It solves the linear system on the support with
 * its signs, and corrects the support: a coefficient that would change sign leaves, and columns
 * that violate |Aᵀr| ≤ λ enter. The objective only falls.
 */
export function minimise(support: Support, model: Model, isOver: () => boolean): void {
  adopt(support, model);
  const refused = new Set<number>();
  let batch = FIRST_BATCH;
  let entered: number[] = [];
  for (;;) {
    const before = model.x.slice();
    const size = support.size;
    descend(support, model, isOver);
    if (isOver()) return;
    const hasMoved = updateGradient(support, model, before);
    if (entered.length > 0) {
      // Rounding can make a column enter and leave at once for ever.
      if (!hasMoved) refused.add(entered[0]);
      // More are let in at once while they add to the set, rather than push others out.
      const grows = 2 * (size - support.size) < entered.length;
      batch = Math.max((grows ? 2 : 1) * entered.length, LEAST_BATCH);
    }

    const violators = violatorsOf(support, model, refused).slice(0, batch);
    if (violators.length === 0) return;
    support.add(violators, (j) => -Math.sign(model.gradient[j]));
    entered = violators.filter((j) => support.has(j));
    if (entered.length > 0) continue;
    if (!exchange(support, violators[0], model)) refused.add(violators[0]);
  }
}

/** The step from x to the solution of the system on the set, with its signs. */
export function newtonStep(support: Support, model: Model): Float64Array {
  const step = new Float64Array(model.x.length);
  const direction = support.backward(support.forward(imbalance(support, model)));
  for (const [p, j] of support.members.entries()) step[j] = direction[p];
  return step;
}

/** Makes the support of x the set. Where it has too many columns, or dependent ones, the smaller coefficients are zeroed. */
function adopt(support: Support, model: Model): void {
  const { x } = model;
  support.setRidge(model.ridge);
  for (let p = support.size - 1; p >= 0; p--) if (x[support.members[p]] === 0) support.remove(p);
  for (const [p, j] of support.members.entries()) support.signs[p] = Math.sign(x[j]);
  const newcomers: number[] = [];
  for (let j = 0; j < x.length; j++) if (x[j] !== 0 && !support.has(j)) newcomers.push(j);
  if (newcomers.length === 0) return;
  // Large ones first: the last in the factor are the cheapest to remove.
  newcomers.sort((i, j) => Math.abs(x[j]) - Math.abs(x[i]));
  support.add(newcomers, (j) => Math.sign(x[j]));
  const before = x.slice();
  for (const j of newcomers) if (!support.has(j)) x[j] = 0;
  updateGradient(support, model, before);
}

/** The columns outside the set that violate optimality, worst first. */
function violatorsOf(
  support: Support,
  { gradient, lambdas, signed, noise }: Model,
  refused: Set<number>,
): number[] {
  const excess = (j: number): number =>
    (signed?.[j] ? -gradient[j] : Math.abs(gradient[j])) - lambdas[j];
  const found: number[] = [];
  for (let j = 0; j < gradient.length; j++) {
    if (!support.has(j) && excess(j) > noise && !refused.has(j)) found.push(j);
  }
  return found.sort((i, j) => excess(j) - excess(i));
}

function imbalance(support: Support, { gradient, lambdas }: Model): Float64Array {
  const { members, signs } = support;
  const misses = new Float64Array(members.length);
  for (let p = 0; p < members.length; p++) {
    misses[p] = -gradient[members[p]] - signs[p] * lambdas[members[p]];
  }
  return misses;
}

/** Goes towards that solution, dropping each coefficient that reaches zero on the way. */
function descend(support: Support, model: Model, isOver: () => boolean): void {
  const half = support.forward(imbalance(support, model));
  do {
    const { step, leaving } = advance(support, model, support.backward(half), 1);
    if (leaving.length === 0) return;
    setScaled(half, 1 - step, half);
    for (const p of leaving.reverse()) support.remove(p, half);
  } while (!isOver());
}

/** Brings in a column that depends on the set: Ax stays, and the penalty falls until one leaves. */
function exchange(support: Support, j: number, model: Model): boolean {
  const { x, gradient, lambdas, noise } = model;
  const sign = -Math.sign(gradient[j]);
  const direction = support.backward(support.forward(support.products(j)));
  const least = NO_SHARE * maxAbs(direction);
  for (const [p, share] of direction.entries())
    direction[p] = Math.abs(share) > least ? -sign * share : 0;
  let slope = lambdas[j];
  for (const [p, i] of support.members.entries())
    slope += support.signs[p] * lambdas[i] * direction[p];
  if (!(slope < -noise)) return false;
  const before = x.slice();
  x[j] = sign * advance(support, model, direction, Infinity).step;
  updateGradient(support, model, before);
  adopt(support, model);
  return x[j] !== 0;
}

/** Moves the set's coefficients along a direction, by `most` or until some reach zero. */
function advance(
  support: Support,
  { x, lambdas, signed }: Model,
  direction: Float64Array,
  most: number,
): { step: number; leaving: number[] } {
  const { members, signs } = support;
  let step = most;
  let leaving: number[] = [];
  for (let p = 0; p < members.length; p++) {
    if (signs[p] * direction[p] >= 0 || (lambdas[members[p]] === 0 && !signed?.[members[p]]))
      continue;
    const reach = Math.max(-x[members[p]] / direction[p], 0);
    if (reach < step) leaving = [p];
    else if (reach === step) leaving.push(p);
    step = Math.min(step, reach);
  }
  for (let p = 0; p < members.length; p++) x[members[p]] += step * direction[p];
  for (const p of leaving) x[members[p]] = 0;
  return { step, leaving };
}

/** Follows the move of x from `before`, which it overwrites. Returns whether there was any. */
function updateGradient(
  support: Support,
  { x, gradient, ridge }: Model,
  before: Float64Array,
): boolean {
  addScaled(before, x, -1, before);
  support.gram.addProduct(before, gradient);
  if (ridge) for (let j = 0; j < x.length; j++) gradient[j] += ridge[j] * before[j];
  support.work += (countNonzeros(before) + LEAST_BATCH) * x.length;
  return maxAbs(before) > 0;
}
