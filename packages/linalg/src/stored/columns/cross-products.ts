import { Gram } from "../../factor/gram.js";
import { sum } from "../../vectors.js";
import type { Compressed } from "../compressed.js";
import type { SparseOperator } from "../sparse-operator.js";
import { gatherColumns, sparseColumns } from "./copies.js";
import { isSparse, rowCount, type Standardized, spread } from "./sample.js";

/** The rows of a dense table whose products are taken at once. */
const BAND = 512;

export interface CrossOptions {
  /** One for each row of the sample, at least 0. */
  readonly weights?: Float64Array;
  /** Whether single precision will do. */
  readonly isRough?: boolean;
}

/** AᵀWA, row by row, for some standardised columns A. It needs no copy of a dense table. */
export function crossProducts(
  source: Standardized,
  columns: readonly number[],
  { weights, isRough }: CrossOptions = {},
): Float64Array {
  if (isSparse(source)) return crossSparse(source, columns, 0, weights);
  const [size, count] = [columns.length, rowCount(source)];
  const products = new Float64Array(size * size);
  const gram = new Gram(Math.min(BAND, count), size, source.table.backend);
  gram.extend(size, isRough);
  gram.block.holdWith(source.table.block);
  const [out, band, stride] = [gram.lastVectors(size), gram.entries(), gram.stride];
  const scales = weights?.slice();
  if (scales) for (let i = 0; i < count; i++) scales[i] = Math.sqrt(scales[i]);
  for (let from = 0; from < count; from += BAND) {
    const to = Math.min(from + BAND, count);
    if (to - from < BAND) out.fill(0);
    gatherColumns(source, columns, { out, stride: gram.length, from, to, scales });
    gram.cross(size);
    addCorner(products, size, band, stride);
  }
  gram.block.release();
  return products;
}

function addCorner(to: Float64Array, size: number, from: Float64Array, stride: number): void {
  for (let p = 0; p < size; p++) {
    for (let q = 0; q < size; q++) to[p * size + q] += from[p * stride + q];
  }
}

/**
 * The rows of AᵀWA from `first` on. Centring comes after the products of the entries:
 * Σw(a − α)(b − β) = Σwab − αΣwb − βΣwa + αβΣw.
 */
export function crossSparse(
  source: Standardized & { readonly table: SparseOperator },
  columns: readonly number[],
  first: number,
  weights?: Float64Array,
): Float64Array {
  const { table, offsets, factors } = source;
  const size = columns.length;
  const w = spread(source, weights);
  // The table's own rows serve for its own columns in their order.
  const isAll = size >= table.columns && columns.every((j, p) => j === p);
  const selected = isAll ? table : sparseColumns(table, columns);
  const products = new Float64Array((size - first) * size);
  const sums = new Float64Array(size);
  addRowProducts(selected.byRows(), w, first, sums, products);
  if (!isAll) selected.block.release();
  const total = sum(w);
  for (let p = first, row = 0; p < size; p++, row += size) {
    const [alpha, factor] = [offsets[columns[p]], factors[columns[p]]];
    const centred = sums[p] - alpha * total;
    for (let q = 0; q <= p; q++) {
      const raw = products[row + q] - alpha * sums[q] - offsets[columns[q]] * centred;
      products[row + q] = raw * factor * factors[columns[q]];
      if (q >= first) products[(q - first) * size + p] = products[row + q];
    }
  }
  return products;
}

/** Adds up the weighted columns, and the lower triangle of their products from row `first` on. */
function addRowProducts(
  { starts, indices, values }: Compressed,
  weights: Float64Array,
  first: number,
  sums: Float64Array,
  products: Float64Array,
): void {
  const size = sums.length;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (weight === 0) continue;
    for (let start = starts[i], end = starts[i + 1], k = start; k < end; k++) {
      const value = weight * values[k];
      sums[indices[k]] += value;
      const row = (indices[k] - first) * size;
      if (row >= 0)
        for (let l = start; l <= k; l++) products[row + indices[l]] += value * values[l];
    }
  }
}
