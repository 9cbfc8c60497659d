import { type Compressed, maxAbs, norm } from "@grpda/linalg/internal";
import { boundSizes, clamp, type Program } from "./program.js";

/** A sum is zero as far as doubles can tell when it is this small beside its terms. */
export const ROUNDING = 8 * Number.EPSILON;

/**
 * What errors are relative to when the terms themselves vanish. Each is the customary 1, or less
 * where the data are smaller: a row times 1e-9 must not pass for satisfied by anything.
 */
export interface Units {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
  readonly objective: number;
  /** 1 + ‖b‖ and 1 + ‖c‖, where b holds each row's larger finite bound. */
  readonly allRows: number;
  readonly allColumns: number;
}

export function unitsOf({ c, byRows, byColumns, rows, columns }: Program): Units {
  const b = boundSizes(rows);
  const rowSizes = largestEntries(byRows);
  const reach = b.map((size, i) => (rowSizes[i] > 0 ? size / rowSizes[i] : 0));
  const x = Math.min(1, maxAbs(reach) || maxAbs(boundSizes(columns)) || 1);
  const cost = Math.min(1, maxAbs(c) || 1);
  return {
    rows: rowSizes.map((size, i) => keeping(b[i], Math.min(1, size * x || b[i] || 1))),
    columns: largestEntries(byColumns, rowSizes).map((size, j) =>
      keeping(c[j], (size || 1) * cost),
    ),
    objective: cost * x,
    allRows: 1 + norm(b),
    allColumns: 1 + norm(c),
  };
}

/** Lowers a unit so that a small cost or right-hand side does not pass for 0, unless it is rounding. */
function keeping(datum: number, unit: number): number {
  return datum === 0 ? unit : clamp(1e3 * Math.abs(datum), 1e-7 * unit, unit);
}

function largestEntries(
  { starts, indices, values }: Compressed,
  divisors?: Float64Array,
): Float64Array {
  const sizes = new Float64Array(starts.length - 1);
  for (let i = 0; i < sizes.length; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      sizes[i] = Math.max(sizes[i], Math.abs(values[k]) / (divisors ? divisors[indices[k]] : 1));
    }
  }
  return sizes;
}

/** A product with a matrix, with the size of the terms that went into each entry. */
export class SizedProduct {
  readonly sums: Float64Array;
  /** Σ |aᵢⱼ·vⱼ| */
  readonly sizes: Float64Array;
  private readonly lines: Compressed;

  constructor(lines: Compressed) {
    this.lines = lines;
    this.sums = new Float64Array(lines.starts.length - 1);
    this.sizes = new Float64Array(lines.starts.length - 1);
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
