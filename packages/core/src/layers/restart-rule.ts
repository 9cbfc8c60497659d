import { RESTARTS } from "../tuning/iteration.js";

/** Where a run stands when it considers a restart. An epoch is the iterations since the last one. */
export interface Epoch {
  readonly error: number;
  /** The errors at the start of the epoch, and when it was last tested. */
  readonly firstError: number;
  readonly lastError: number;
  readonly epochLength: number;
  readonly iteration: number;
}

/** @param longEpoch The share of the run at which an epoch ends, whatever the error does. */
export function isRestartDue(epoch: Epoch, longEpoch: number = RESTARTS.longEpoch): boolean {
  const { error, firstError, lastError, epochLength, iteration } = epoch;
  return (
    error <= RESTARTS.sufficientDecay * firstError ||
    (error <= RESTARTS.necessaryDecay * firstError && error > lastError) ||
    epochLength >= longEpoch * iteration
  );
}
