// The thresholds of the general certificate, by subject. Unlike those in tuning/, a wrong one can
// make an answer wrong: run `pnpm bench disguises` after any change.

/**
 * A bound this many times further out than the point counts as none. It would only inflate the gap.
 */
export const DISTANT_BOUND = 1e3;

/** With up to this many columns, a row's sum is off by no more than this share of its terms. */
export const SHORT_ROWS = { columns: 12, rounding: 3 * Number.EPSILON } as const;

export const GAP_ROUNDING = {
  /** The largest share of an objective that may be put down to the rounding of y. */
  leastAccuracy: 1e-3,
  /** The part of that share that may be taken off the computed gap. */
  excused: 4e-3,
  /** The most that the terms at an answer exceed those at the feasible point nearest the origin. */
  mostCancellation: 100,
} as const;

export const MISSES = {
  /** A variable this small beside its size in the data is taken to be converging to zero. */
  vanishing: 1e-3,
  /** The typical entry is at least this share of the largest, in case most are zeros with rounding on them. */
  leastTypical: 1e-7,
  /** Conditions other than the user's constraints are judged by their mean miss, and by this share of the worst. */
  ofWorst: 1e-3,
  /** With y = 0, nothing says what a miss costs in the objective. It then counts this many times. */
  unpriced: 1e6,
  /** The largest residual that may be put down to the rounding of x. */
  ofRounding: 1e-4,
  /** A row's size counts as at most this many times its bound. An offset in x swells its terms, but not its bound. */
  termsOverBound: 1e3,
  /** A constraint that is missed by these shares of a set's width, or of a bound, is not met whatever the rounding. */
  ofWidth: 1e-3,
  ofBound: 1e-5,
} as const;

/** The signs of a point that has run off along a flat direction. */
export const RUNAWAY = {
  /** Sums whose terms are this many times their values. */
  cancellation: 1e4,
  /** The noise of a perfect fit must be within this share of the misfit at the origin. */
  perfectFit: 1e-8,
  /**
   * A large bound justifies large terms in the rows linked to its own through this many variables.
   */
  hops: 3,
} as const;

export const RAYS = {
  /** A margin must be clear of the rounding of the data. */
  leastMargin: 1e-13,
  /** A margin above this is accepted, however large the best x is. */
  sureMargin: 1e-9,
} as const;

/** For a point that meets a tolerance on residuals, and has no proof. */
export const CONFIRMATION = {
  /** The budget for going on is this share of the work so far, and at least `LEAST_WORK`. */
  share: 0.05,
  /** So many iterations also use it up: on a tiny problem `LEAST_WORK` would allow far more. */
  iterations: 400,
  /** The search for a proof, or for an exact point, may take so many of those budgets. */
  budgets: 4,
  /** The error is still falling if the second half of the budget brings it to this share of the first. */
  stillFalling: 0.9,
  /** An error below this share of the threshold need not go on falling, as rounding may be what holds it. */
  floor: 1e-3,
  /** After this many iterations, a miss of some hundred ulps is put down to the data. */
  patience: 1000,
} as const;
