// The heuristic constants of the iteration in a factorised metric. They bear on speed only.

export const UNITS = {
  /** Passes that scale each line by the geometric mean of its extreme entries, and then Ruiz's passes. */
  geometricPasses: 3,
  ruizPasses: 3,
  /** An entry further below the largest of its line says little of its scale, and counts as this share. */
  leastEntry: 1e-4,
  /**
   * With more entries a line than this, passes end once their factors are within `settledRatio`.
   */
  longLine: 16,
  settledRatio: 2,
} as const;

export const EPOCHS = {
  /** The metric is learned only at restarts, so an epoch ends when it is this share of the run. */
  longShare: 0.05,
  /** An epoch runs until it has cost two factorisations, within these limits on its length. */
  shortest: { least: 10, most: 50 },
  /** On the central path it runs until it has cost one factorisation, within these limits. */
  onPath: { least: 5, most: 20 },
  /** Iterations between tests for a restart. */
  reviewEvery: 5,
  /** A factor is of no use if a solve leaves this share of its residual. */
  inaccurate: 0.1,
} as const;

export const LEARNED_STEPS = {
  /** The most that a step changes at one restart. */
  maxChange: 10,
  /**
   * The largest factor between a step and the even one. More is faster,
   * until the LDLᵀ loses accuracy.
   */
  spread: { usual: 1e5, widest: 1e9 },
  /** An overall factor this far from its start means that x or y is diverging along a ray. */
  maxDrift: 1e18,
  /** A share of the whole move that is too small to say anything. */
  leastMove: 1e-9,
  /** An entry this many times the typical one says nothing of the size of the rest. */
  outlier: 1e4,
} as const;

export const CENTRAL_PATH = {
  /** μ stays as it is when the largest squared error is this many times μ. Otherwise it changes by the root of their ratio. */
  steadyError: 200,
  /** What a restart may multiply μ by. It rises when the iterate has strayed from the path. */
  changeOfMu: { least: 0.03, most: 3 },
  /** The iteration is fastest on a step of about twice the inverse curvature. */
  bestStep: 2,
  /** The largest factor by which a curvature is taken to change in one epoch. */
  maxChange: 100,
  /** A coordinate's curvature is read at μ plus this share of its error, so that an unsettled one gets a moderate step. */
  smoothing: 0.1,
  /** The largest factor between a step and the even one. It widens if it keeps μ from halving. */
  spread: { narrowest: 1e3, usual: 1e7, widest: 1e9 },
  /** After so many epochs in which μ has not fallen tenfold, the spread widens, and then the path is given up. */
  stalledEpochs: { widening: 2, lost: 12 },
  /** The active set is known when at most so many coordinates head for no piece, while μ falls this fast. */
  activeSetKnown: { undecided: 2, changeOfMu: 0.3 },
} as const;
