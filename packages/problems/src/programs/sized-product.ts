import type { Entries } from "@grpda/linalg/internal";

/** A product with a matrix, with the size of the terms that went into each entry. */
export class SizedProduct {
  readonly sums: Float64Array;
  /** Σ |aᵢⱼ·vⱼ| */
  readonly sizes: Float64Array;
  private readonly lines: Entries;

  constructor(lines: Entries) {
    this.lines = lines;
    this.sums = new Float64Array(lines.rows);
    this.sizes = new Float64Array(lines.rows);
  }

  of(v: Float64Array): this {
    const { sums, sizes } = this;
    const { starts, indices, values } = this.lines;
    for (let i = 0, k = 0; i < sums.length; i++) {
      let sum = 0;
      let size = 0;
      for (const end = starts[i + 1]; k < end; k++) {
        const term = values[k] * v[indices[k]];
        sum += term;
        size += Math.abs(term);
      }
      sums[i] = sum;
      sizes[i] = size;
    }
    return this;
  }
}
