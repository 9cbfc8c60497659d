/** For each t from `first` up to `end`, ray t crosses a line at start + t·perRay = i + share, with i ≥ 0. */
type RayKernel = (
  pairs: number,
  rays: number,
  first: number,
  end: number,
  start: number,
  perRay: number,
  weight: number,
) => void;

/** The rays of one view through one line of an image. `pairs` has two entries for each place on the line. */
export interface RayKernels {
  /** rays[t] += weight·(pairs[2i] + share·pairs[2i + 1]) */
  gatherRays: RayKernel;
  /** Its adjoint, which adds to `pairs`. It may read one ray past the last. */
  scatterRays: RayKernel;
}
