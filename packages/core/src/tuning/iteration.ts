// The heuristic constants of the iteration without a factorisation, by subject. They bear on speed
// only: no certificate rests on them.

/** The ψ of "auto". It is nearer ϕ than the paper's 1.5: steps are longer, and fewer trials are rejected. */
export const AUTOMATIC_PSI = 1.6;

/** The three restart tests of PDLP (Applegate et al., 2021). */
export const RESTARTS = {
  /** Restart when the error has fallen to this share of the epoch's first. */
  sufficientDecay: 0.2,
  /** Or to this share, and has begun to rise. */
  necessaryDecay: 0.8,
  /** Or when the epoch is this share of the run. PDLP has 0.36, but here each restart also improves the steps. */
  longEpoch: 0.15,
  /** Iterations between tests: few at first, while β may be far off, and more later, as a test costs one or two. */
  leastInterval: 8,
  mostInterval: 48,
} as const;

export const BALANCE = {
  /** The most that β changes at one restart. If x or y stood still, it would go to 0 or to infinity. */
  maxChange: 100,
  /** A β this far from its start means that x or y is diverging along a ray. */
  maxDrift: 1e50,
  /** Every coordinate is taken to have moved by this share of its size, so that rounding cannot steer β. */
  leastMove: 1e-12,
} as const;

export const DIAGONAL_STEPS = {
  /** A coordinate that stood still is weighted as if it had made this share of the mean move. */
  leastWeight: 0.03,
  /** They add a fifth to a cheap iteration of GRPDA-L, which a run shorter than this would not earn back. */
  firstIteration: 250,
} as const;

export const EQUILIBRATION = {
  /** Rounds of scaling the rows and then the columns. */
  passes: 4,
  /** Norms that are all within this factor of one another are left alone. */
  evenEnough: 4,
  /** How strongly neighbouring estimates of norms are pooled, in log₂: about three times their error. */
  smoothing: 1,
} as const;

export const LINESEARCH = {
  /** While y stands still every trial passes, and τ would overflow. τ√β stops at this many times m of (69). */
  ceiling: 1e6,
  /** τ grows by only 2% an iteration, so a restart may raise it at once, by up to this factor. */
  maxJump: 10,
} as const;
