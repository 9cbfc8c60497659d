import type { LinearOperator } from "@grpda/linalg";
import type { Loss } from "../losses/loss.js";
import type { Penalty } from "../penalties/penalty.js";

/** loss(Kz) + penalty(z), with what its gap needs to know. */
export interface Objective {
  readonly K: LinearOperator;
  readonly loss: Loss;
  readonly penalty: Penalty;
  /** Whether there is an intercept, so that a dual point must add up to 0. */
  readonly centres: boolean;
  /** The weights by which the columns were centred, with a mean of 1, unless they are all 1. */
  readonly weights?: Float64Array;
  /** The unpenalised coordinates, the intercepts' included. At these Kᵀy must be 0. */
  readonly free: readonly number[];
  /** Their columns at unit norm, unless they are only the intercepts'. */
  readonly freeColumns?: LinearOperator;
  /** The error of an entry of Kᵀy, relative to ‖y‖. */
  readonly rounding: number;
  readonly scale: Scale;
}

/** The sizes of the data, from the fit of the intercept alone. They follow any change of units. */
export interface Scale {
  readonly nullLoss: number;
  /** An objective up to this is zero to rounding. */
  readonly zero: number;
  /** The norm of the null fit's slopes, and that of a z which would explain its loss at those. */
  readonly y: number;
  readonly z: number;
}

/** A point z with its products and the loss there. It is never changed. */
export class Primal {
  readonly z: Float64Array;
  readonly eta: Float64Array;
  readonly loss: number;
  readonly slopes: Float64Array;
  private readonly K: LinearOperator;
  private known: Float64Array | undefined;
  private priced: { penalty: Penalty; value: number } | undefined;

  /** @param known Kz, and perhaps the gradient, if they are at hand. */
  constructor(
    { K, loss, centres }: Pick<Objective, "K" | "loss" | "centres">,
    z: Float64Array,
    known?: { eta: Float64Array; gradient?: Float64Array },
  ) {
    this.K = K;
    this.z = z;
    this.eta = known?.eta ?? new Float64Array(K.rows);
    if (!known) K.apply(z, this.eta);
    this.slopes = new Float64Array(K.rows);
    this.loss = loss.evaluate(this.eta, this.slopes);
    // A quadratic's intercept is always the best one, so all that this removes is rounding.
    if (centres && loss.quadratic) loss.slopes.balance(this.slopes);
    this.known = known?.gradient;
  }

  /** Kᵀ·slopes, which costs a product when it is first read. */
  get gradient(): Float64Array {
    this.known ??= adjointOf(this.K, this.slopes);
    return this.known;
  }

  valueIn({ penalty }: Objective): number {
    if (this.priced?.penalty !== penalty)
      this.priced = { penalty, value: this.loss + penalty.value(this.z) };
    return this.priced.value;
  }
}

export function adjointOf(K: LinearOperator, y: Float64Array): Float64Array {
  const KTy = new Float64Array(K.columns);
  K.applyAdjoint(y, KTy);
  return KTy;
}

export function productOf(K: LinearOperator, z: Float64Array): Float64Array {
  const Kz = new Float64Array(K.rows);
  K.apply(z, Kz);
  return Kz;
}
