import type { LinearOperator } from "@grpda/linalg";
import type { ConvexFunction } from "@grpda/prox";
import { euclideanSpaces, type Spaces } from "../steps/space.js";
import type { Pair } from "./point.js";

/** Problem (1): min over x, max over y, of g(x) + ⟨Kx, y⟩ − f*(y). */
export interface Saddle {
  readonly K: LinearOperator;
  readonly g: ConvexFunction;
  readonly fConjugate: ConvexFunction;
  /** The terms that K and f* are stacked from, if there are several. */
  readonly terms?: readonly StackedTerm[];
  /** The arithmetic of Halpern's iteration, where the problem has a faster one than the general. */
  readonly reflection?: DiagonalReflection;
  /** The metric that a layer adapts. Without it, all coordinates of a variable have one step. */
  readonly spaces?: Spaces;
  /** Whether `naturalUnits` has scaled K already. */
  readonly isInNaturalUnits?: boolean;
}

export function spacesOf({ spaces, g, fConjugate }: Saddle): Spaces {
  return spaces ?? euclideanSpaces(g, fConjugate);
}

/** One term of a sum, on the rows of K from `start` on. */
export interface StackedTerm {
  readonly start: number;
  readonly rows: number;
  readonly fConjugate: ConvexFunction;
}

export function termsOf({ K, fConjugate, terms }: Saddle): readonly StackedTerm[] {
  return terms ?? [{ start: 0, rows: K.rows, fConjugate }];
}

/** Holds a pair w and its anchor w₀. T is one step of the primal-dual algorithm (4). */
export interface Reflection {
  /** w ← w₀ ← the pair. */
  anchorAt(pair: Pair): void;
  /** w ← w₀ + weight·(2T(w) − w − w₀), for the price of one product with K and one with Kᵀ. */
  step(tau: number, sigma: number, weight: number): void;
  /** T(w) and 2T(w) − w, for the w that the last step began at. */
  read(image: Pair, reflected: Pair): void;
}

/** A reflection for a separable g and f*, in which each coordinate can have a step of its own. */
export interface DiagonalReflection extends Reflection {
  /** out.x ← |K|ᵀ·weights.y and out.y ← |K|·weights.x, with |K| entry by entry. */
  absoluteProducts(weights: Pair, out: Pair): void;
  /** From now on, each coordinate's step is τ or σ times its step scale. At first all are 1. */
  setStepScales(scales: Pair): void;
}
