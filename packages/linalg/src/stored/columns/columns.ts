import { adjoint } from "../../algebra/adjoint.js";
import { someColumns } from "../../algebra/some-columns.js";
import type { LinearOperator } from "../../linear-operator.js";
import { addScaled, dot, gather, maxAbs, multiplyEach, sum } from "../../vectors.js";
import { DenseOperator } from "../dense-operator.js";
import { SingleOperator } from "../single-operator.js";
import { entriesIn, gatherColumns, shiftColumns, sparseColumns } from "./copies.js";
import { crossDense, crossSparse } from "./cross-products.js";
import { isSparse, rowCount, type Sample, type Standardized, type Table } from "./sample.js";
import {
  type ColumnStatistics,
  columnScanner,
  columnStatistics,
  type StatisticsOptions,
} from "./statistics.js";

/** A sparse copy takes 24 bytes an entry, and as long to make as many products with it. */
const MOST_COPIED_ENTRIES = 2 ** 20;

/** Its `release` hands its memory on, once it will not be used again. */
export type ColumnSelection = LinearOperator & { release(): void };

export interface SelectOptions {
  /** Whether single precision will do. */
  readonly isSingle?: boolean;
  readonly threads?: number;
}

/** The standardised columns of some rows of a table. They are never formed, so a sparse table stays sparse. */
export class Columns implements Standardized {
  readonly table: Table;
  readonly rows: Int32Array | undefined;
  readonly offsets: Float64Array;
  readonly factors: Float64Array;

  /** By default the columns are those of the table. */
  constructor({ table, rows, offsets, factors }: Sample & Partial<Standardized>) {
    this.table = table;
    this.rows = rows;
    this.offsets = offsets ?? new Float64Array(table.columns);
    this.factors = factors ?? new Float64Array(table.columns).fill(1);
  }

  /** Those of the table's own columns, on these rows. */
  statistics(options: StatisticsOptions): ColumnStatistics {
    return columnStatistics(this, options);
  }

  /** A function that gives the largest size of an entry in a column of the table. Call it before any other matrix. */
  scanner(): (j: number) => number {
    return columnScanner(this.table);
  }

  /** The same on a copy of the table, with each column less its shift. The shift of a sparse column that has zeros is set to 0. */
  shifted(shifts: Float64Array): Columns {
    return new Columns({ ...this, table: shiftColumns(this.table, shifts) });
  }

  /** @param raw Stands for the table in products. */
  operator(raw: LinearOperator = this.table): LinearOperator {
    const { rows, offsets, factors } = this;
    const isCentred = maxAbs(offsets) > 0;
    const scaled = new Float64Array(factors.length);
    const stored = scaled.subarray(0, raw.columns);
    const [image, spread] = [0, 1].map(() => new Float64Array(rows ? raw.rows : 0));
    return {
      rows: rowCount(this),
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

  /** Some of the columns, in increasing order, in a form whose products cost only their own entries. */
  select(
    columns: readonly number[],
    { isSingle, threads = 1 }: SelectOptions = {},
  ): ColumnSelection {
    const { table, rows } = this;
    if (table.layout === "sparse") {
      const [offsets, factors] = [gather(this.offsets, columns), gather(this.factors, columns)];
      const stored = columns.filter((j) => j < table.columns);
      const copies = entriesIn(table, columns) <= MOST_COPIED_ENTRIES;
      const copy = copies ? sparseColumns(table, columns) : undefined;
      const raw = copy?.withThreads(threads) ?? someColumns(table, stored);
      const operator = new Columns({ table, rows, offsets, factors }).operator(raw);
      return { ...operator, release: () => copy?.block.release() };
    }
    // Stored by columns, so that Ax skips the zeros of x.
    const shape = { rows: columns.length, columns: rowCount(this) };
    const copy = isSingle
      ? new SingleOperator(shape, "K", "simd", threads)
      : new DenseOperator(shape, "K", table.backend, "uncleared");
    copy.block.holdWith(table.block);
    gatherColumns(this, columns, { out: copy.entries(), stride: copy.stride });
    const shared = copy instanceof DenseOperator ? copy.withThreads(threads) : copy;
    return Object.assign(adjoint(shared), { release: () => copy.block.release() });
  }

  /** AᵀWA, row by row, for some of the columns A and each of some weightings of the rows, which are at least 0. */
  crossProducts(columns: readonly number[], weightings: readonly Float64Array[]): Float64Array[] {
    return isSparse(this)
      ? crossSparse(this, columns, 0, weightings)
      : weightings.map((weights) => crossDense(this, columns, weights));
  }
}
