/** Lists the entries (i, j) with j ≤ i. Repeats add up. */
export type Fill = (add: (i: number, j: number, value: number) => void) => void;

/** A symmetric matrix that is zero beyond `width` places from its diagonal, and its Cholesky factor. */
export class Band {
  private readonly order: number;
  private readonly width: number;
  private readonly fill: Fill;
  /** The lower triangles. The entry (i, j) is at (i + 1)·width + j. */
  private entries: Float64Array | undefined;
  private L = new Float64Array(0);

  /** @param fill Gives the entries, when they are first needed. */
  constructor(order: number, width: number, fill: Fill) {
    this.order = order;
    this.width = width;
    this.fill = fill;
  }

  /** The multiplications of a factorisation. */
  get cost(): number {
    return (this.width * this.width * (this.order - (2 * this.width) / 3)) / 2;
  }

  /**
   * Factorises the matrix plus diag(shifts), and says whether that is positive definite. A pivot that
   * rounding took below its shift is raised to it, so that the factor can still precondition.
   */
  factor(shifts: Float64Array): boolean {
    const { order, width } = this;
    this.entries ??= this.written();
    if (this.L.length === 0) this.L = new Float64Array(this.entries.length);
    const { entries, L } = this;
    let isDefinite = true;
    for (let i = 0; i < order; i++) {
      const first = Math.max(0, i - width);
      const row = (i + 1) * width;
      for (let j = first; j <= i; j++) {
        const other = (j + 1) * width;
        let rest = entries[row + j];
        for (let k = first; k < j; k++) rest -= L[row + k] * L[other + k];
        if (j < i) {
          L[row + j] = rest / L[other + j];
        } else {
          isDefinite &&= rest + shifts[i] > 0;
          L[row + i] = Math.sqrt(Math.max(rest + shifts[i], shifts[i]));
        }
      }
    }
    return isDefinite;
  }

  /** out ← (LLᵀ)⁻¹v. `out` may be `v`. */
  solve(v: Float64Array, out: Float64Array): void {
    const { order, width, L } = this;
    for (let i = 0; i < order; i++) {
      const row = (i + 1) * width;
      let rest = v[i];
      for (let k = Math.max(0, i - width); k < i; k++) rest -= L[row + k] * out[k];
      out[i] = rest / L[row + i];
    }
    for (let i = order - 1; i >= 0; i--) {
      const row = (i + 1) * width;
      out[i] /= L[row + i];
      for (let k = Math.max(0, i - width); k < i; k++) out[k] -= L[row + k] * out[i];
    }
  }

  private written(): Float64Array {
    const { order, width } = this;
    const entries = new Float64Array(order * (width + 1));
    this.fill((i, j, value) => {
      entries[(i + 1) * width + j] += value;
    });
    return entries;
  }
}
