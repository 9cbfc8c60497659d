import { Gram } from "../../factor/gram.js";
import { Block, even } from "../../kernels/block.js";
import { copyStrided, sum } from "../../vectors.js";
import type { SparseOperator } from "../sparse-operator.js";
import { gatherColumns, sparseColumns } from "./copies.js";
import { rowCount, type Standardized, spread } from "./sample.js";

/** The rows of a table whose products are taken at once, and at most about so many sparse entries. */
const BAND = 512;
const BAND_ENTRIES = 2 ** 13;

/** AᵀWA, row by row. It copies the columns A only a band of rows at a time. */
export function crossDense(
  source: Standardized,
  columns: readonly number[],
  weights: Float64Array,
): Float64Array {
  const [size, count] = [columns.length, rowCount(source)];
  const products = new Float64Array(size * size);
  const gram = new Gram(Math.min(BAND, count), size, source.table.backend);
  gram.extend(size);
  gram.block.holdWith(source.table.block);
  const [out, band, stride] = [gram.lastVectors(size), gram.entries(), gram.stride];
  const scales = new Float64Array(count);
  for (let i = 0; i < count; i++) scales[i] = Math.sqrt(weights[i]);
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
 * The rows of each AᵀWA from `first` on. Centring comes after the products of the entries:
 * Σw(a − α)(b − β) = Σwab − αΣwb − βΣwa + αβΣw.
 */
export function crossSparse(
  source: Standardized & { readonly table: SparseOperator },
  columns: readonly number[],
  first: number,
  weightings: readonly (Float64Array | undefined)[],
): Float64Array[] {
  const { table } = source;
  const size = columns.length;
  const all = weightings.map((weights) => spread(source, weights));
  const count = all.length > 1 ? even(all.length) : 1;
  // The table's own rows serve for its own columns in their order.
  const isAll = size >= table.columns && columns.every((j, p) => j === p);
  const selected = isAll ? table : sparseColumns(table, columns);
  const block = sumRows(selected, all, { size, first, count });
  if (!isAll) selected.block.release();
  const totals = block.doubles(0, block.size);
  const [offsets, factors] = [new Float64Array(size), new Float64Array(size)];
  for (let p = 0; p < size; p++) {
    offsets[p] = source.offsets[columns[p]];
    factors[p] = source.factors[columns[p]];
  }
  const results = all.map((w, c) => {
    const [products, weight] = [new Float64Array((size - first) * size), sum(w)];
    for (let p = first, row = 0, at = size * count + c; p < size; p++, row += size) {
      const centred = totals[p * count + c] - offsets[p] * weight;
      for (let q = 0; q <= p; q++, at += count) {
        const raw = totals[at] - offsets[p] * totals[q * count + c] - offsets[q] * centred;
        products[row + q] = raw * factors[p] * factors[q];
        if (q >= first) products[(q - first) * size + p] = products[row + q];
      }
    }
    return products;
  });
  block.release();
  return results;
}

/** A block that begins with the sums and the triangle of `crossSparseRows`. The rows pass through its end. */
function sumRows(
  table: SparseOperator,
  weightings: readonly Float64Array[],
  { size, first, count }: Record<"size" | "first" | "count", number>,
): Block {
  const capacity = even(Math.max(Math.min(BAND_ENTRIES, table.storedEntries), size));
  const weights = (size + ((size - first) * (size + first + 1)) / 2) * count;
  const values = weights + BAND * count;
  const indices = values + capacity;
  const starts = indices + capacity / 2;
  const block = new Block(starts + BAND / 2 + 1, table.backend);
  block.holdWith(table.block);
  const [from, at, { doubles, integers, kernels }] = [table.byRows(), block.address(), block.heap];
  for (let top = 0, rows = 0; top < table.rows; top += rows) {
    rows = Math.min(BAND, table.rows - top);
    while (from.starts[top + rows] - from.starts[top] > capacity) rows >>= 1;
    const [start, end] = [from.starts[top], from.starts[top + rows]];
    integers.set(from.starts.subarray(top, top + rows + 1), 2 * (at + starts));
    integers.set(from.indices.subarray(start, end), 2 * (at + indices));
    doubles.set(from.values.subarray(start, end), at + values);
    for (let c = 0; c < weightings.length; c++) {
      copyStrided(weightings[c], top, 1, doubles, at + weights + c, count, rows);
    }
    // biome-ignore format: one call
    kernels.crossSparseRows(at + starts, at + indices, at + values, rows, at + weights, count, first, at, at + size * count);
  }
  return block;
}
