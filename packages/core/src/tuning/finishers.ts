// The heuristic constants of polishing. A poor choice costs time: the certificate judges every point.

/** A move this many times the size of the point may be a ray. */
export const LONG_MOVE = 1e3;

/**
 * Values below these shares of their natural sizes may be rounding. Each level is tried in turn,
 * with such values set to 0.
 */
export const NOISE_LEVELS = {
  point: [1e-15, 0, 1e-9],
  ray: [1e-4, 1e-7, 1e-10, 1e-13, 1e-22, 0],
} as const;

export const ACTIVE_SET = {
  /** The share of the residual that a solve may leave. */
  accuracy: 1e-6,
  /** Below this residual, the next one is worth taking in twice the precision. */
  almostSolved: 1e-5,
  /** A residual this small, beside the largest terms, is worth showing to the certificate. */
  nearlyExact: 1e-12,
  /** So many full moves in a row may fail to halve the residual. Each is `stretch` times longer than the last. */
  stalls: { count: 5, stretch: 100 },
  /**
   * With exact solves no coordinate returns at once to its last piece. So
   * many returns end a search.
   */
  maxReversals: 6,
  /** The most rounds of refinement for a move that may be a ray. */
  rayRefinements: 8,
  /** Solves with the factor at hand that are allowed beyond the budget. */
  freeSolves: 8,
  /** A step is cut back by `shrink` until its overshoots cost at most `share` of the residual that it removes. */
  overshoot: { share: 0.7, shrink: 0.6 },
} as const;

export const PIECE_SYSTEM = {
  /** The regularisation that a factorisation without pivoting needs: about √ε. */
  factored: 1e-7,
  /** The regularisation of the system that is solved. It keeps the sign of a move along a ray. */
  solved: 1e-13,
  /** Where the diagonal only has to take an unknown out of the system, it can be as extreme as this. */
  decoupled: 1e-30,
  /** An equation that only defines a slack counts for this share of its size, so that a huge slack swamps no other. */
  slackShare: 1e-6,
  /** If w or s tends to zero, it is measured against this share of the largest size that it has had. */
  leastSize: 1e-9,
} as const;

export const NEWTON = {
  /**
   * The most rounds, the most steps in a round, and the most rounds in a row that change nothing.
   */
  most: { rounds: 25, steps: 25, unchangedRounds: 3 },
  /** A round ends when what is left to gain is this share of what it has gained. */
  accuracy: 1e-4,
  /** The curvature that every direction is given, against σ. It is about the error of a derivative. */
  damping: 1e-11,
  /** An image this small beside its terms is zero. */
  nullImage: 1e-14,
} as const;

export const LAGRANGIAN = {
  /** A block's σ over its natural one. It grows whenever a round leaves more than `enough` of its miss. */
  penalty: { first: 100, growth: 10, most: 1e13, enough: 0.01 },
  /** An entry near zero counts as this share of the size at which it would matter. */
  floor: 0.1,
  /** A prox that does not follow a move of this share of an entry is at a kink. */
  nudge: 1e-12,
  /** A line search ends when the slope is down to `slope` of what it was, and gives up at `longest`. */
  search: { slope: 0.2, factor: 8, longest: 1e15, trials: 80 },
} as const;
