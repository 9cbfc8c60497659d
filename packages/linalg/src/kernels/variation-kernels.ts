/**
 * The fused steps of total variation, in the layout of `gradient`: y has two entries for each sample.
 * A `length` is even. `right` and `below` are the distances in x to a sample's neighbours.
 */
export interface VariationKernels {
  /** z ← z + share·(x − z), and x ← (z − τKᵀy + τ·center) / (1 + τ). */
  descendToward(
    x: number,
    z: number,
    KTy: number,
    center: number,
    length: number,
    share: number,
    tau: number,
  ): void;
  /**
   * For each pixel of one row, with v = y + σ∇x: out ← v·radius / max(reach, ‖v‖) if `isIsotropic`,
   * and else v with each entry clipped to ±radius.
   */
  ascendRow(
    x: number,
    y: number,
    out: number,
    width: number,
    channels: number,
    below: number,
    sigma: number,
    radius: number,
    reach: number,
    isIsotropic: boolean,
  ): void;
  /**
   * KTy ← ∇ᵀy. It adds ‖y − oldY‖² and ‖KTy − oldKTy‖² to the two `sums`. It has no test for an edge:
   * y must be zero at the far edges, and have a row of zeros before it.
   */
  divergeAndCompare(
    y: number,
    oldY: number,
    KTy: number,
    oldKTy: number,
    length: number,
    right: number,
    below: number,
    sums: number,
  ): void;
}
