// When the driver changes over, polishes and looks for a ray. These bear on speed only.
// Work is in the units of driver/costs.ts.

/** Work that is always affordable: about a millisecond, or ten for a program, whose users expect an exact vertex. */
export const LEAST_WORK = { general: 1e6, program: 1e7 } as const;

/** The most work in an iteration of a tiny problem: some dozens of rows and columns. */
export const TINY = 5000;

export const ANALYSIS = {
  /** What it costs for each entry and for each line of K. */
  entryCost: 60,
  lineCost: 300,
  /** Large matrices fill in, so beyond these lines the cost of each grows in proportion, up to `most` times. */
  fill: { lines: 5000, most: 30 },
  /** It is made only if the work that is left is this many times its cost. */
  worth: 8,
  /** One that finds the factor too costly is repeated when the work has grown by this factor. */
  retry: 8,
  /** Beyond this, one factorisation takes minutes. */
  maxFlops: 1e12,
  /** A dense factorisation does about this many flops in the time of one unit of work. */
  flopsPerUnit: 20,
} as const;

export const CHANGEOVER = {
  /** A typical factorised solve takes so many factorisations and iterations, or so many epochs on the central path. */
  typical: { factorizations: 10, iterations: 200, epochs: 15 },
  /** The plain iteration must have spent this share of a cost before the run takes that cost on. */
  earned: 0.1,
  /**
   * Halpern's iteration on a linear program often stands still and then ends quickly. So for it the
   * share is the cost over `breakEven`, within these limits.
   */
  earnedByHalpern: { breakEven: 5e8, least: 0.03, most: 2 },
  /** The rate of a first-order method slows as it goes, by about this factor. */
  slowing: 2,
  /** After so many iterations without halving the error, the factorised iteration tries other steps. */
  beforeOtherSteps: 200,
  /** After so many, the plain iteration gets a turn. With blocks it gets one whatever the error does. */
  beforeTurn: { stalled: 3000, withBlocks: 1000 },
  /** On the central path a check is unlikely to hold early, so it waits for so many epochs. */
  epochsPerCheck: 3,
} as const;

export const ACTIVE_SET_SCHEDULE = {
  /** It may do this share of the work that the iteration has done. */
  share: 0.35,
  /** An attempt waits until its budget covers so many factorisations, and each later one `growth` times as many. */
  leastRounds: 4,
  growth: 1.3,
  /** From a warm start it gets about half the factorisations of a solve from nothing. */
  warmRounds: 6,
  /** It also waits until an epoch changes at most so many pieces per affordable factorisation. */
  changes: 0.5,
} as const;

export const NEWTON_SCHEDULE = {
  /** It may do this share of the work that the iteration has done. */
  share: 0.5,
  /** A run that has not ended by this iteration is taken to have stalled. Attempts are `spacing` times apart. */
  first: 1000,
  spacing: 1.5,
  /** The Hessians that an attempt needs room for: from a point that meets the tolerance, and from any other. */
  leastSteps: { near: 3, far: 12 },
  /** The most numbers that a Hessian may hold. */
  maxEntries: 2 ** 23,
} as const;

export const RAY_WATCH = {
  /** Tests are this factor of the iterations apart, so they cost next to nothing in all. */
  spacing: 1.2,
  /** Before this iteration, the iterates of most problems are still growing towards their solution. */
  first: 150,
  /** Along a ray the iterates grow by nearly `spacing` from one test to the next, and so by more than this. */
  growth: 1.1,
  /** A y this many times its size in the data suggests that no point is feasible. */
  runaway: 1e4,
} as const;
