import type { ConvexFunction } from "@grpda/prox";
import type { Design } from "../data/design.js";

/** A penalty P on the coordinates of a design. At a dual point y, −Kᵀy has their correlations with the residual. */
export interface Penalty extends ConvexFunction {
  /** λ times this penalty. */
  times(lambda: number): Penalty;
  /** The coordinates that count as unpenalised: at a distance of `size` from 0, P has at most this slope. */
  weakerThan(slope: number, size: number): number[];
  /** 1 for each coordinate that must not be negative, if there are any. */
  readonly signed?: Uint8Array;
  /**
   * `lambda` is the least λ at which 0 is optimal, or 0 if there is none. For a part that is smooth
   * at 0, such as ridge, the loss falls by about `fall` / λ at a large λ.
   */
  nullThreshold(KTy: Float64Array): { lambda: number; fall: number };
  /** The penalty's share of a duality gap, if it has one. `rounding` of each entry of Kᵀy is not counted. */
  fenchelGap?(z: Float64Array, KTy: Float64Array, rounding: number): PenaltyGap;
  /** What working sets and Newton's method need: P is a sum over blocks, each smooth but at 0. */
  readonly blocks?: {
    /** The penalty of some coordinates, in increasing order, with the others at 0. */
    restrict(coordinates: readonly number[]): Penalty;
    /** How far tKᵀy may move before each coordinate's block leaves 0; −∞ for a block that is not 0. */
    slack(z: Float64Array, KTy: Float64Array, t: number, out: Float64Array): void;
    expand(z: Float64Array): Expansion;
  };
  readonly separable?: Separable;
}

/** P = λ Σ slopesⱼ|zⱼ| + curvaturesⱼ·zⱼ²/2 */
export interface Separable {
  readonly lambda: number;
  readonly slopes: Float64Array;
  readonly curvatures?: Float64Array;
  /** How many coordinates have no kink at 0. */
  readonly smooth: number;
}

export interface PenaltyGap {
  /** The largest t ≤ 1 at which P*(−tKᵀy) is finite. */
  readonly t: number;
  /** P(z) */
  readonly value: number;
  /** P(z) + P*(−tKᵀy) + t⟨z, Kᵀy⟩ */
  readonly gap: number;
}

/** A penalty to second order about z, on the coordinates where it is smooth. */
export interface Expansion {
  readonly isSmooth: Uint8Array;
  readonly gradient: Float64Array;
  readonly diagonal: Float64Array;
  /** out += the Hessian times v. */
  addProduct(v: Float64Array, out: Float64Array): void;
  /** Puts at zero whatever passed through a kink on the way from z. */
  stopAtKinks(trial: Float64Array): void;
}

/** The penalty as the user gave it, checked against the shape of X. */
export interface PenaltyTerms {
  readonly l1Ratio: number;
  readonly weights: Float64Array;
  /** The columns of each group. Undefined where every column stands alone. */
  readonly groups?: readonly (readonly number[])[];
  readonly groupClasses?: boolean;
  readonly nonnegative?: boolean;
  readonly standardize?: boolean;
  readonly custom?: ConvexFunction;
}

/** A row of the table of penalties. */
export interface PenaltyFamily {
  suits(terms: PenaltyTerms): boolean;
  /** What the design must divide each column by, if not its norm. */
  divisors?(terms: PenaltyTerms, deviations: Float64Array, rows: number): Float64Array;
  /** The penalty at λ = 1. */
  create(terms: PenaltyTerms, design: Design): Penalty;
}

/** For each column, the penalised quantity u that a coordinate of 1 stands for. */
export function penaltyUnits({ standardize }: PenaltyTerms, design: Design): Float64Array {
  if (!standardize) return design.units;
  const { deviations } = design;
  return design.units.map((unit, j) => unit * deviations[j]);
}

/** Every coordinate but those of the intercepts, if the coefficients must not be negative. */
export function signsOf({ nonnegative }: PenaltyTerms, design: Design): Uint8Array | undefined {
  if (!nonnegative) return undefined;
  const signed = new Uint8Array(design.K.columns).fill(1);
  for (const j of design.constants) signed[j] = 0;
  return signed;
}

/** The size of a coordinate's correlation, or its positive part if the coordinate must not be negative. */
export function correlationOf(
  j: number,
  KTy: Float64Array,
  signed: Uint8Array | undefined,
): number {
  return signed?.[j] ? Math.max(-KTy[j], 0) : Math.abs(KTy[j]);
}
