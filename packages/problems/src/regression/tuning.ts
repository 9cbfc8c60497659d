// The constants of regression, by subject. Work is counted in multiplications, never by the clock,
// so that results repeat. Only those under ROUNDING bear on what is certified.

export const ROUNDING = {
  /** The error of a product with a unit column, relative to the other vector's norm. */
  product: 32 * Number.EPSILON,
  /** The relative error of a summed loss. */
  value: 256 * Number.EPSILON,
  /** A column whose deviation is within this share of its mean differs from it only by rounding. */
  constant: 4 * Number.EPSILON,
  /** A penalty below this share of the null fit's slopes is lost in the rounding of Kᵀy. */
  penalty: 1e-14,
} as const;

export const DESIGN = {
  /** Centring after a product loses the digits of mean / deviation. Beyond this, a copy is centred. */
  largestOffset: 100,
  /** A sparse entry costs three dense ones, so a dense X with fewer nonzeros than this is converted. */
  sparseShare: 0.25,
  /** The same for a tall X and a changing Hessian, whose cost goes by the square of that share. */
  sparseShareOfTall: 0.5,
  /** With fewer entries, no other form of X saves as much as it costs to make. */
  leastLarge: 2 ** 17,
  /** From this many rows a column, the Gram matrix of all the columns is small beside X. */
  tall: 16,
} as const;

export const WORKING_SET = {
  first: 10,
  /** A round ends when its own gap is this share of the whole problem's, as in celer and skglm. */
  decay: 0.3,
  /** A set is too small if the support fills this share of it. Its round ends early, and it grows. */
  crowded: 0.75,
  crowdedDecay: 0.8,
  crowdedGrowth: 3,
  /** Iterations between looks at a round's gap. */
  leastRound: 10,
  /** After this many, β has settled, and the next round goes on from it as one run would. */
  longRound: 500,
} as const;

export const SCHEDULE = {
  /** Work that is over in well under a millisecond. */
  negligibleWork: 1e6,
  /** What each finisher may do beyond the work of the iterations, in passes over the data. */
  headStart: { quadratic: 15, newton: 1000, edges: 2000 },
  /** The work on a row beside its products: in a pass for the loss, and in an iteration, where the multinomial prox solves an equation. */
  rowWork: { quadratic: 10, other: 60, multinomial: 1000 },
} as const;

export const GRAM = {
  /** The most columns whose Gram matrix is kept, which is 128 MB, and the most doubles in their copy. */
  mostColumns: 4096,
  mostCopied: 2 ** 28,
  /** The fewest columns that join at once: in general, and on tall data whose Hessian changes. */
  leastBatch: 16,
  tallBatch: 128,
  /** Sparse columns all join after this many batches, if their Gram matrix is smaller than X. */
  sparseAdditions: 4,
  /** From this support on, a Gram matrix may take more memory than a sparse X. So many iterations then go first. */
  largeSupport: 400,
  iterationsFirst: 300,
  /** A blocked Gram product does this many multiplications in the time that a product with K does one. */
  speed: 3,
  /** A Hessian that changes is formed only if it costs fewer products than this. Else CG is faster. */
  mostProducts: 200,
  /** A smaller change of the gradient, relative to the slopes, makes no BFGS update: its rounding would hide dependent columns. */
  leastUpdate: 1e-6,
  /** A unit column whose squared distance from the others' span is below this depends on them. */
  leastPivot: 1e-13,
} as const;

export const NEWTON = {
  /** It ends after this many steps that gain nothing. */
  mostStalls: 3,
  halvings: 30,
  /** Conjugate gradients cut the residual of each system by this factor. */
  accuracy: 0.03,
  /** The steps that they may take to make a dual point feasible, and one more for each iteration. */
  projection: 300,
  /** If they fail, as on separated rows, slopes below each of these shares of the largest are in turn set to 0. */
  vanishing: [1e-9, 1e-6],
} as const;

export const SMOOTHING = {
  /** The first rounding may leave a gap of this share of the loss, and each later one so much less. */
  firstGap: 5e-3,
  narrowing: 8,
  /** With fewer rows a column within the rounding, Newton's steps are as short as those along edges. */
  rowsPerColumn: 8,
} as const;

export const EDGES = {
  /** Kinks are moved at random by this share of a typical row's loss, so that no two steps tie. */
  jitter: 1e-8,
  /** A coordinate this small beside the largest is what rounding leaves of a zero. */
  zero: 1e-12,
  /** A kink that is approached this slowly, beside the fastest, would make the basis singular. */
  leastRate: 1e-10,
  /** A basis of this size takes 32 MB. */
  largestBasis: 2000,
} as const;

export const PATH = {
  /** Ridge zeroes nothing, so its λ_max is where it explains this share of the loss. */
  ridgeExplains: 1e-3,
  /** A model that explains this much, with the freedom to explain anything, has nothing left to learn. */
  allExplained: 0.999,
  /** Nor has one that uses every column and gains less than this share of the loss that is left. */
  noGain: 1e-5,
  /** Where rows tie at a kink, λ_max is searched for to this accuracy, within about a second's work. */
  tieAccuracy: 1e-4,
  tieWork: 1e9,
} as const;

export const ROBUST = {
  /** Huber's δ in deviations, which keeps 95% of the efficiency of least squares on normal errors. */
  huberDeviations: 1.345,
  /** The search for δ ends when it changes by less than this share, or falls to this share of the first. */
  settled: 0.05,
  leastDelta: 1e-4,
  /** A target this many typical distances from the median would swamp the tolerance. It is first moved in to so many. */
  far: 1e4,
  movedTo: 1e3,
} as const;

export const SEARCH = {
  /**
   * The gap that will do to compare values of λ. That of a smooth loss is of the first order in the
   * error, and the objective's of the second, so large folds, where each step counts, stop sooner.
   * A linear program ends at an exact vertex whatever its tolerance, unless it is too degenerate.
   */
  tolerance: { smooth: 1e-5, largeFolds: 1e-3, kinked: 1e-3, linear: 1e-2 },
  /** This share of a fold's tolerance is for mixing two fits, whose values of λ differ by at most this factor. */
  mixing: 0.1,
  widestMix: 5,
  /** It ends after this many values of λ in a row that are clearly worse than the best. */
  patience: 5,
  /** With many rows it ends sooner: the curve is smooth, and the fits past its minimum cost the most. */
  manyRows: 10_000,
  patienceOfManyRows: 2,
  /** Clearly worse means by a standard error and by this share, since that error can be 0. */
  leastRise: 0.01,
  /** It goes on past the usual last λ while so many steps take this share off the held-out loss. */
  fallSteps: 3,
  leastFall: 3e-3,
  /** But not once this share of it is all that is left, nor below this share of λ_max. */
  exact: 1e-9,
  leastRatio: 1e-12,
  /** The folds all keep their copies of columns while X, once for each, has at most these entries. */
  keptEntries: 2 ** 23,
  /** Beyond that they take turns, each for this many values of λ. */
  turn: 10,
  /** Or for fewer, once their fits take this many products, beside which copying again costs little. */
  turnProducts: 100,
} as const;
