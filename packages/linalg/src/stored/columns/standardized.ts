// The products of standardised columns, which are never formed: a sparse table stays sparse.
import { adjoint } from "../../algebra/adjoint.js";
import type { LinearOperator } from "../../linear-operator.js";
import { addScaled, countNonzeros, dot, multiplyEach, sum } from "../../vectors.js";
import { BorrowedOperator } from "../borrowed-operator.js";
import { DenseOperator } from "../dense-operator.js";
import { SingleOperator } from "../single-operator.js";
import type { SparseOperator } from "../sparse-operator.js";
import { entriesIn, gatherColumns, sparseColumns } from "./copies.js";
import { isSparse, rowCount, type Standardized } from "./sample.js";

/** A sparse copy takes 24 bytes an entry, and as long to make as many products with it. */
const MOST_COPIED_ENTRIES = 2 ** 20;

/** Its `release` hands its memory on, once it will not be used again. */
export type ColumnSelection = LinearOperator & { release(): void };

/** @param raw Stands for the table in products. */
export function standardized(
  { table, rows, offsets, factors }: Standardized,
  raw: LinearOperator = table,
): LinearOperator {
  const isCentred = countNonzeros(offsets) > 0;
  const scaled = new Float64Array(factors.length);
  const stored = scaled.subarray(0, raw.columns);
  const [image, spread] = [0, 1].map(() => new Float64Array(rows ? raw.rows : 0));
  return {
    rows: rows?.length ?? raw.rows,
    columns: factors.length,
    backend: raw.backend,
    apply(x, out): void {
      multiplyEach(scaled, x, factors);
      const level = isCentred ? dot(scaled, offsets) : 0;
      raw.apply(stored, rows ? image : out);
      if (rows) for (let k = 0; k < rows.length; k++) out[k] = image[rows[k]] - level;
      else if (level !== 0) for (let i = 0; i < out.length; i++) out[i] -= level;
    },
    applyAdjoint(y, out): void {
      if (rows) for (let k = 0; k < rows.length; k++) spread[rows[k]] = y[k];
      raw.applyAdjoint(rows ? spread : y, stored);
      scaled.fill(0, stored.length);
      if (isCentred) addScaled(scaled, scaled, -sum(y), offsets);
      multiplyEach(out, scaled, factors);
    },
  };
}

/**
 * residual ← Ax − b less its mean, if A is centred, in the one pass over a table that is read in place
 * which gives Aᵀ·residual. Undefined for any other, whose two products are as fast.
 */
export function residualInOnePass(
  { table, rows, offsets, factors }: Standardized,
  { x, b, centres }: { x: Float64Array; b: Float64Array; centres: boolean },
  residual: Float64Array,
): Float64Array | undefined {
  if (!(table instanceof BorrowedOperator) || rows) return undefined;
  const gradient = new Float64Array(factors.length);
  const scaled = new Float64Array(x.length);
  multiplyEach(scaled, x, factors);
  const level = dot(scaled, offsets);
  table.applyResidual(scaled, level ? b.map((entry) => entry + level) : b, residual, gradient);
  const total = centres ? sum(residual) : 0;
  for (let i = 0; i < residual.length; i++) residual[i] -= total / residual.length;
  addScaled(gradient, gradient, -total, offsets);
  multiplyEach(gradient, gradient, factors);
  return gradient;
}

/** Some of the columns, copied so that their products cost only their own entries. */
export function selectColumns(
  source: Standardized,
  columns: readonly number[],
  { isRough, threads = 1 }: { readonly isRough?: boolean; readonly threads?: number },
): ColumnSelection {
  if (isSparse(source)) return selectSparse(source, columns, threads);
  const { table } = source;
  // Stored by columns, so that Ax skips the zeros of x.
  const shape = { rows: columns.length, columns: rowCount(source) };
  const copy = isRough
    ? new SingleOperator(shape, "K", "simd", threads)
    : new DenseOperator(shape, "K", table.backend);
  copy.block.holdWith(table.block);
  gatherColumns(source, columns, { out: copy.entries(), stride: copy.stride });
  const shared = copy instanceof DenseOperator ? copy.withThreads(threads) : copy;
  return Object.assign(adjoint(shared), { release: () => copy.block.release() });
}

function selectSparse(
  source: Standardized & { readonly table: SparseOperator },
  columns: readonly number[],
  threads: number,
): ColumnSelection {
  const { table, rows } = source;
  const [offsets, factors] = [source.offsets, source.factors].map((all) =>
    Float64Array.from(columns, (j) => all[j]),
  );
  const copies = entriesIn(table, columns) <= MOST_COPIED_ENTRIES;
  const copy = copies ? sparseColumns(table, columns) : undefined;
  const raw = copy?.withThreads(threads) ?? columnsInPlace(table, columns);
  const operator = standardized({ table, rows, offsets, factors }, raw);
  return { ...operator, release: () => copy?.block.release() };
}

/** Some columns of a sparse table, in increasing order, with no copy of their entries. */
export function columnsInPlace(table: SparseOperator, columns: readonly number[]): LinearOperator {
  const list = Float64Array.from(columns.filter((j) => j < table.columns));
  const wide = new Float64Array(table.columns);
  return {
    rows: table.rows,
    columns: list.length,
    backend: table.backend,
    apply(x, out): void {
      for (let p = 0; p < x.length; p++) wide[list[p]] = x[p];
      table.apply(wide, out);
    },
    applyAdjoint: (y, out) => table.applyAdjointAt(list, y, out),
  };
}
