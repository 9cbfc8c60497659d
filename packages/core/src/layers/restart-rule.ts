/** The thresholds of the three restart tests of PDLP (Applegate et al., 2021). */
export interface RestartRule {
  /** Restart when the error has fallen to this share of the epoch's first. */
  readonly sufficientDecay: number;
  /** Or to this share, and has begun to rise. */
  readonly necessaryDecay: number;
  /** Or when the epoch is this share of the whole run. */
  readonly longEpoch: number;
}

/** For Halpern's iteration: PDLP's decays. Long epochs are cut sooner, as each restart improves the metric. */
export const ANCHORED: RestartRule = { sufficientDecay: 0.2, necessaryDecay: 0.8, longEpoch: 0.15 };
/** For methods that keep an average, which restart less readily: games take a quarter longer by the above. */
export const AVERAGED: RestartRule = { sufficientDecay: 0.1, necessaryDecay: 0.5, longEpoch: 0.2 };

/** Where a run stands at a review. */
export interface Review {
  readonly error: number;
  /** The errors at the start of the epoch, and at its last review. */
  readonly firstError: number;
  readonly lastError: number;
  readonly epochLength: number;
  readonly iteration: number;
}

export function isRestartDue(rule: RestartRule, review: Review): boolean {
  const { error, firstError, lastError, epochLength, iteration } = review;
  return (
    error <= rule.sufficientDecay * firstError ||
    (error <= rule.necessaryDecay * firstError && error > lastError) ||
    epochLength >= rule.longEpoch * iteration
  );
}
