// The constants by which pictures are solved. None bears on what is certified. Those that choose
// a model stand in defaults/, inpainting/ and tomography/.

/** The default relative gap where the problem is not strongly convex, and more digits come dear. */
export const PICTURE_TOLERANCE = 1e-3;

export const STEPS = {
  /** A large ψ lets the step grow slowly, which suits a K of steady gain: few trials are rejected. */
  psi: 1.6,
  /** Algorithm 4.1 only ever raises β, so it starts low. In denoising β has no units. */
  firstBeta: 0.2,
  /** How much the gradient stretches a typical picture. */
  typicalGain: 2,
  /** A blur or a projection is scaled to the norm of the gradient, so that one step suits both. */
  gradientNorm: 2 * Math.SQRT2,
  /** How far the detail lost in a blur or a projection moves a sample, as a share of the contrast. */
  detail: 1 / 15,
} as const;

/** Weights of denoising, by about how many pixels across the patches are that they flatten. */
export const HEAVINESS = {
  /** Wide regions are flattened, and restarts begin to pay. */
  restarts: 10,
  /** Nearly all is flattened, and only the steps that core adapts get there in good time. */
  mostSwept: 500,
} as const;

/** Iterations between checks of the gap. */
export const CHECKS = {
  /** Few pictures are done sooner than the first, and a check costs about five iterations. */
  core: { first: 30, shortest: 8 },
  /** Here a check costs about two. */
  swept: { first: 8, shortest: 3 },
  /** Keeps the progress moving. */
  longest: 100,
  /** Neighbouring tiles are alike, so a tile first takes this share of the last one's iterations. */
  shareOfLastTile: 0.75,
  /** Above this many samples, a certificate takes too long to be taken after the time limit. */
  mostSamplesWhenLate: 2 ** 21,
} as const;

export const SWEEPS = {
  /** Below this relative gap, single precision stalls. */
  finestInSingle: 1e-5,
  /** Below this one, the ℓ1 and Poisson losses need the restarts of core. */
  finestWithoutRestarts: 1e-4,
  /** The gap that they aim at, as a share of the tolerance. The rest is for their rounding. */
  share: 0.98,
  /** In a run that is longer than `after`, acceleration restarts each time the gap falls to `decay`. */
  restart: { decay: 0.1, after: 60 },
  /** The gap is given this many iterations, and as many again as it has had, to reach a new low. */
  patience: 200,
} as const;

export const TILES = {
  /** Core takes about 250 bytes a sample, and longer to certify a picture than the sweeps to solve it. */
  mostSamplesUntiled: { core: 2 ** 22, swept: 2 ** 20 },
  /** Sides that stay in the caches. The sweeps pass over a tile less often, unless they blur it. */
  sides: { core: 288, swept: 420, blurred: 192 },
  /** The tiles' share of the tolerance. The rest is left for the seams. */
  share: 0.9,
  /** With less time than this, a tile would only be loaded and unloaded. */
  leastSeconds: 0.05,
  /** From this damping on, a blurred tile needs only a narrow margin. */
  firmDamping: 0.001,
} as const;
