import { addScaled, multiplyEach, norm } from "@grpda/linalg/internal";
import { type ConvexFunction, translate } from "@grpda/prox";

/**
 * A weighted loss f, summed over some rows, as a function of their predictors η. Its infimum is 0.
 * With several outputs, η holds all the rows of one output, and then those of the next.
 *
 * A loop over the rows should be followed by nothing but its `return`. V8 compiles a long loop while
 * it runs, and may then throw that code away at every call, on reaching what comes after.
 */
export interface Loss {
  /** For each output, a constant η that is the best one, or near it. */
  readonly constants: readonly number[];
  /** Where its slopes, and so a dual point, may lie. */
  readonly slopes: SlopeSet;
  /** Returns f(η), and writes a subgradient. */
  evaluate(eta: Float64Array, slopes: Float64Array): number;
  /** f(η) + f*(ty) − ⟨η, ty⟩ for a y among the slopes, in terms that are each at least 0. */
  fenchelGap(eta: Float64Array, y: Float64Array, t: number): number;
  /** The same function with its prox, for the method. */
  proximable(): ConvexFunction;
  /** For a smooth loss: its Hessian at η, where it has these slopes. */
  curvature?(eta: Float64Array, slopes: Float64Array): Curvature;
  /** For a piecewise linear loss. */
  readonly kinks?: Kinks;
  /** For ½ Σ weightsᵢ(ηᵢ − bᵢ)². Without `weights` they are all 1. */
  readonly quadratic?: { readonly b: Float64Array; readonly weights?: Float64Array };
}

/** The slope of row i jumps from lowerᵢ to upperᵢ as η passes atᵢ. */
export interface Kinks {
  readonly at: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A positive semidefinite matrix that couples only the outputs of one row. */
export interface Curvature {
  /** v ← Hv */
  apply(v: Float64Array): void;
  /** For each row, the size of the entry of two outputs. Those off the diagonal are negative, and cancel it. */
  block(c: number, d: number): Float64Array;
}

/** A convex set that contains the origin. Each member changes y in place. */
export interface SlopeSet {
  /** Returns about how far y has moved. */
  clip(y: Float64Array): number;
  /** Makes each output add up to 0, without leaving the set. */
  balance(y: Float64Array): void;
  /** A metric in which a small move from y stays in the set. */
  room(y: Float64Array): Curvature;
}

/** A row of the table of losses. */
export interface LossFamily {
  /** What y must be. A real y is a location, from which the loss sees only the residual. */
  readonly target: "real" | "at least 0" | "above 0" | "two classes" | "classes";
  /** The option that shapes the loss. */
  readonly parameter?: {
    readonly name: "quantile" | "delta" | "power";
    readonly range: readonly [low: number, high: number];
    readonly usual?: number;
  };
  /** @param b The targets. Two classes are −1 and 1, and more are counted from 0. */
  create(b: Float64Array, weights: Float64Array, parameter: number): Loss;
}

export function diagonal(entries: Float64Array): Curvature {
  return { apply: (v) => multiplyEach(v, v, entries), block: () => entries };
}

/** The slopes of a loss with one output. */
export function box({ lower, upper }: Omit<Kinks, "at">): SlopeSet {
  return {
    clip: (y) => Math.sqrt(clamp(y, lower, upper)),
    // Shrinking the heavier sign cannot leave a box around the origin.
    balance(y): void {
      let total = 0;
      let size = 0;
      for (let i = 0; i < y.length; i++) {
        total += y[i];
        size += Math.abs(y[i]);
      }
      if (total === 0) return;
      const cut = Math.abs(total) / (size + Math.abs(total));
      const sign = Math.sign(total);
      for (let i = 0; i < y.length; i++) y[i] -= cut * (y[i] + sign * Math.abs(y[i]));
    },
    room(y): Curvature {
      const most = norm(y);
      return diagonal(y.map((v, i) => Math.max(Math.min(v - lower[i], upper[i] - v, most), 0)));
    },
  };
}

/** Returns the square of the move. */
function clamp(y: Float64Array, lower: Float64Array, upper: Float64Array): number {
  let moved = 0;
  for (let i = 0; i < y.length; i++) {
    if (!(y[i] < lower[i] || y[i] > upper[i])) continue;
    const end = y[i] < lower[i] ? lower[i] : upper[i];
    moved += (y[i] - end) ** 2;
    y[i] = end;
  }
  return moved;
}

/** The slopes of a loss on margins, which pull each row towards its label of −1 or 1. */
export function marginSlopes(labels: Float64Array, weights: Float64Array): Omit<Kinks, "at"> {
  const slopes = { lower: new Float64Array(labels.length), upper: new Float64Array(labels.length) };
  for (let i = 0; i < labels.length; i++) {
    slopes.lower[i] = Math.min(-labels[i] * weights[i], 0);
    slopes.upper[i] = Math.max(-labels[i] * weights[i], 0);
  }
  return slopes;
}

/** q·log(q/r) − q + r, which is the Fenchel gap of the exponential. */
export function divergence(q: number, r: number): number {
  // It is (q + r)·((1 + u)·atanh u − u), whose series is short and does not cancel.
  const u = (q - r) / (q + r);
  const s = u * u;
  if (!(s < 1e-2)) return q > 0 ? q * Math.log(q / r) - q + r : r;
  const tail =
    1 / 3 + s * (1 / 5) + s * s * (1 / 7 + s * (1 / 9) + s * s * (1 / 11 + s * (1 / 13)));
  return (q - r) * (u + (s + s * u) * tail);
}

/** η ↦ loss(η + offset) */
export function withOffset(loss: Loss, offset: Float64Array): Loss {
  const { curvature, kinks } = loss;
  const total = new Float64Array(offset.length);
  const moved = (eta: Float64Array): Float64Array => {
    addScaled(total, eta, 1, offset);
    return total;
  };
  const mean = offset.reduce((sum, value) => sum + value / offset.length, 0);
  return {
    constants: loss.constants.map((constant) => constant - mean),
    slopes: loss.slopes,
    evaluate: (eta, slopes) => loss.evaluate(moved(eta), slopes),
    fenchelGap: (eta, y, t) => loss.fenchelGap(moved(eta), y, t),
    proximable: () =>
      translate(
        loss.proximable(),
        offset.map((value) => -value),
      ),
    curvature: curvature && ((eta, slopes) => curvature(moved(eta), slopes)),
    kinks: kinks && { ...kinks, at: kinks.at.map((kink, i) => kink - offset[i]) },
  };
}
