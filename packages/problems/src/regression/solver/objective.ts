import type { LinearOperator } from "@grpda/linalg";
import type { Loss } from "../losses.js";
import type { Penalty } from "./penalty.js";

/** loss(Kz) + penalty(z), where every column of K has unit norm. */
export interface Objective {
  readonly K: LinearOperator;
  /** The multiplications in a product with K. */
  readonly cost: number;
  readonly loss: Loss;
  readonly penalty: Penalty;
  /** If so, the first column is constant and unpenalised, and all the others add up to 0. */
  readonly hasIntercept: boolean;
  /** The loss of the intercept alone, or of η = 0: the size of the data, in units of the loss. */
  readonly nullLoss: number;
  /** An objective up to this is zero to rounding. */
  readonly negligible: number;
}

export function productOf(K: LinearOperator, z: Float64Array): Float64Array {
  const Kz = new Float64Array(K.rows);
  K.apply(z, Kz);
  return Kz;
}

export function adjointProductOf(K: LinearOperator, y: Float64Array): Float64Array {
  const KTy = new Float64Array(K.columns);
  K.applyAdjoint(y, KTy);
  return KTy;
}

export function valueAt({ K, loss, penalty }: Objective, z: Float64Array): number {
  return loss.f.value(productOf(K, z)) + penalty.value(z);
}

/** Whether any column but the intercept's is unpenalised. */
export function hasFreeColumns({ penalty, hasIntercept }: Objective): boolean {
  for (let k = hasIntercept ? 1 : 0; k < penalty.count; k++) {
    if (penalty.isUnpenalised(k)) return true;
  }
  return false;
}

/** The multiplications of an iteration: two products, and work on vectors. */
export function iterationCost({ K, cost }: Objective): number {
  return 2 * cost + 30 * (K.rows + K.columns);
}
