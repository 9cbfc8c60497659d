/**
 * The kernels for pictures in single precision. They have no plain twins: without SIMD, double
 * precision is as fast. Addresses and lengths are in bytes, and lengths are multiples of 16.
 *
 * A line is one row of a picture: a run of `stride` bytes for each channel, `length` in all.
 * A line of a field is such a line for each axis.
 */
export interface SinglePictureKernels {
  /** z ← z + share·(x − z), and x ← the prox at z − τKᵀy of τ·pull/2·‖· − center‖² on [low, high]. */
  descendLine(
    x: number,
    z: number,
    KTy: number,
    center: number,
    length: number,
    share: number,
    tau: number,
    pull: number,
    low: number,
    high: number,
  ): void;
  /** Moves each pixel of an RGB line `chroma` times as far from its grey. */
  stretchColours(from: number, to: number, stride: number, chroma: number): void;
  /** out ← y + σ·steps·(next − x), with one step a pixel. Each pixel's squares are added to `squares`. */
  ascendAxis(
    x: number,
    next: number,
    steps: number,
    y: number,
    out: number,
    squares: number,
    stride: number,
    length: number,
    sigma: number,
  ): void;
  /** out ← out·radius / max(reach, √squares), on a line of a field. Spoils `squares`, and returns ‖out − y‖². */
  projectLine(
    out: number,
    y: number,
    squares: number,
    stride: number,
    length: number,
    radius: number,
    reach: number,
  ): number;
  /** The sum of √squares, rounded off below `smoothing` as by Huber. */
  sumNorms(squares: number, length: number, smoothing: number): number;
  /** out ← ∇ᵀy, given y's entries down from the line above and through from the slice before. */
  divergeLine(
    y: number,
    above: number,
    before: number,
    out: number,
    length: number,
    across: number,
    down: number,
    through: number,
  ): void;
  /** out ← p·a + q·b */
  combineLine(out: number, p: number, a: number, q: number, b: number, length: number): void;
  dotLine(a: number, b: number, length: number): number;
  squaredDistanceLine(a: number, b: number, length: number): number;
  /** The least ⟨a, u⟩ over u in [low, high]. */
  leastDotLine(a: number, length: number, low: number, high: number): number;
  /**
   * signal[i] ← Σₜ weightₜ·signal[i + offsetₜ], for a length that is a multiple of 128. A tap is its
   * weight and then its offset, which is at least 0.
   */
  correlateSingles(signal: number, length: number, taps: number, lastTap: number): void;
}
