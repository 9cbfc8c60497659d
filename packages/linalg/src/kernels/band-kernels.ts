/** What `copyBand` copies. The data come first, as they clear the band and start it from themselves. */
export const COPY = { dataIn: 0, pictureIn: 1, dualIn: 2, out: 3 } as const;

/**
 * The kernels for total variation on a band of a picture. Addresses are in bytes, and `plan` is
 * that of a `Plan`. They have no plain twins: without SIMD, the general operators do the work.
 */
export interface BandKernels {
  /** Copies between the band and its window's picture and dual. Only its own rows go out. */
  copyBand(plan: number, what: (typeof COPY)[keyof typeof COPY]): void;
  /** Runs `count` iterations, whose σ, share and τ are listed at `steps`. Under a blur, one. */
  sweepBand(plan: number, steps: number, count: number): void;
  /** Sets the plan's objective and gap, as summed over its own rows and the measured columns. */
  measureBand(plan: number): void;
}
