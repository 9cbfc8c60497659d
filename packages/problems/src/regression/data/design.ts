import { type LinearOperator, multiplyAdjoint } from "@grpda/linalg";
import {
  type ColumnSelection,
  Columns,
  type SelectOptions,
  someColumns,
  sum,
  type Table,
} from "@grpda/linalg/internal";
import { DESIGN, GRAM, ROUNDING, SCHEDULE } from "../tuning.js";
import { columnsOf, forEachOutput } from "./coordinates.js";
import { ExactSum, timesNumber } from "./vectors.js";

export interface DesignOptions {
  readonly table: Table;
  /** What has been taken from each column of the user's X to give `table`. */
  readonly origins?: Float64Array;
  /** The rows that count, by default all, and their weights. */
  readonly rows?: Int32Array;
  readonly weights?: Float64Array;
  readonly centres: boolean;
  /** Whether a last, constant column stands for the intercept. */
  readonly hasConstant?: boolean;
  /** How many predictors a row has, each with its own coefficients. */
  readonly outputs?: number;
  /** What to divide each column by, in place of its norm. */
  readonly divisors?: (deviations: Float64Array) => Float64Array;
  /** A vector whose products with the columns will be wanted, which may save a pass. */
  readonly probe?: Float64Array;
}

/**
 * The matrix K that the engine sees: the columns of X, centred if there is an intercept and at unit
 * norm, once for each output. A coordinate z is a coefficient times its column's norm.
 */
export class Design {
  /** Applications of `K` and of selections, so far. */
  products = 0;
  readonly K: LinearOperator;
  readonly source: Columns;
  readonly origins: Float64Array;
  readonly rows: number;
  /** The columns of X, and the coordinates of one output. */
  readonly columns: number;
  readonly width: number;
  readonly outputs: number;
  readonly centres: boolean;
  /** The norm of each column of K. That of a column that can explain nothing is 0. */
  readonly norms: Float64Array;
  readonly hasUnitColumns: boolean;
  /** For each column of X, the coefficient that a coordinate of 1 stands for. */
  readonly units: Float64Array;
  /** −Kᵀ·probe, if it came free. */
  readonly probed: Float64Array | undefined;
  /** Those of the rows, with a mean of 1, unless they are all 1. */
  readonly weights: Float64Array | undefined;
  private readonly entries: number;
  private knownDeviations: Float64Array | undefined;

  constructor(options: DesignOptions) {
    const { rows, centres, hasConstant = false, outputs = 1, probe } = options;
    const { columns, storedEntries } = options.table;
    const [count, width] = [rows?.length ?? options.table.rows, columns + Number(hasConstant)];
    const weights = options.weights && timesNumber(options.weights, count / sum(options.weights));
    const [offsets, factors] = [new Float64Array(width), new Float64Array(width)];
    let source = new Columns({ table: options.table, rows, offsets, factors });
    let origins = options.origins ?? new Float64Array(columns);
    let statistics = source.statistics({ centres, weights, probe });
    const norms = withoutRounding(statistics, origins, count);
    const bound = DESIGN.largestOffset / Math.sqrt(count);
    const isFar = (mean: number, j: number): boolean =>
      norms[j] > 0 && Math.abs(mean) > bound * norms[j];
    // A copy is shifted once only, so that its origins stay exact.
    if (centres && !options.origins && statistics.means.some(isFar)) {
      origins = statistics.means.map((mean, j) => (isFar(mean, j) ? mean : 0));
      source = source.shifted(origins);
      statistics = source.statistics({ centres, weights });
    }
    this.source = source;
    this.rows = count;
    this.columns = columns;
    this.width = width;
    this.outputs = outputs;
    this.centres = centres;
    this.hasUnitColumns = !options.divisors;
    this.origins = origins;
    this.weights = weights;
    this.entries = storedEntries;
    if (centres) this.knownDeviations = timesNumber(norms, 1 / Math.sqrt(count));

    const divisors = options.divisors?.(this.deviations) ?? norms;
    const units = new Float64Array(columns);
    this.units = units;
    this.norms = new Float64Array(outputs * this.width).fill(1);
    offsets.set(statistics.means);
    for (let j = 0; j < columns; j++) {
      units[j] = divisors[j] > 0 ? 1 / divisors[j] : 0;
      factors[j] = norms[j] > 0 ? units[j] : 0;
      this.norms[j] = norms[j] * factors[j];
    }
    for (let c = 1; c < outputs; c++) this.norms.copyWithin(c * this.width, 0, this.width);
    if (hasConstant) [offsets[columns], factors[columns]] = [-1, 1 / Math.sqrt(count)];
    this.probed = statistics.products;
    if (this.probed) for (let j = 0; j < columns; j++) this.probed[j] *= -factors[j];
    this.K = this.counted(forEachOutput(source.operator(), outputs));
  }

  /** The population standard deviation of each column of X. */
  get deviations(): Float64Array {
    const { source, weights, origins, rows } = this;
    this.knownDeviations ??= timesNumber(
      withoutRounding(source.statistics({ centres: true, weights }), origins, rows),
      1 / Math.sqrt(rows),
    );
    return this.knownDeviations;
  }

  get isDense(): boolean {
    return this.source.table.layout === "dense";
  }

  get isTall(): boolean {
    return this.rows >= DESIGN.tall * this.width;
  }

  /** The coordinate of each output's intercept. */
  get constants(): number[] {
    const { width, columns, outputs } = this;
    return width > columns ? Array.from({ length: outputs }, (_, c) => c * width + columns) : [];
  }

  /** The multiplications in a product with `count` of the coordinates. */
  cost(count: number = this.K.columns): number {
    return (this.entries * count) / this.columns;
  }

  /** The same with a pass over the rows, for a loss other than the squared one. */
  passCost(count?: number): number {
    return this.cost(count) + SCHEDULE.rowWork.other * this.K.rows;
  }

  /** About those in forming a Hessian on them, in the time that they would take in a product. */
  hessianCost(count: number): number {
    const { rows, columns, outputs } = this;
    const used = Math.min(count, this.width);
    // Sparse columns that matter are about twice as full as the rest, and are paired entry by entry.
    const filled = this.isDense
      ? used
      : (this.entries * Math.min(2 * used, columns)) / columns / rows;
    const pairs = (outputs * (outputs - 1)) / 2 || 1;
    // The pairs of outputs share each pair of sparse entries, two to a vector.
    const perPair = this.isDense ? 1 / GRAM.speed : pairs > 1 ? 0.4 : 1;
    return rows * filled * (perPair * filled + 10) * pairs;
  }

  /** Some coordinates, in increasing order. */
  select(coordinates: readonly number[], options: SelectOptions = {}): ColumnSelection {
    const { K, outputs } = this;
    // Most of a tall table, or nearly all of any, is not worth a copy.
    if (!options.isSingle && coordinates.length > (this.isTall ? 0.5 : 0.9) * K.columns) {
      return { ...someColumns(K, coordinates), release() {} };
    }
    const { columns, places } = columnsOf(this, coordinates);
    const copy = this.source.select(columns, options);
    const selected = outputs > 1 ? someColumns(forEachOutput(copy, outputs), places) : copy;
    return { ...this.counted(selected), release: () => copy.release() };
  }

  /** The coefficients at z, output by output. */
  coefficients(z: Float64Array): Float64Array {
    const { columns, width, outputs, units } = this;
    const w = new Float64Array(outputs * columns);
    for (let c = 0; c < outputs; c++) {
      for (let j = 0; j < columns; j++) w[c * columns + j] = z[c * width + j] * units[j];
    }
    return w;
  }

  /** The coordinates of some coefficients, with those of the intercepts at 0. */
  coordinates(w: Float64Array): Float64Array {
    const { columns, width, outputs, units } = this;
    const z = new Float64Array(outputs * width);
    for (let c = 0; c < outputs; c++) {
      for (let j = 0; j < columns; j++)
        z[c * width + j] = units[j] && w[c * columns + j] / units[j];
    }
    return z;
  }

  /** Xᵀy, with X centred if there is an intercept. */
  slopesOfCoefficients(y: Float64Array): Float64Array {
    const { columns, width, units } = this;
    const KTy = multiplyAdjoint(this.K, y);
    return new Float64Array(this.outputs * columns).map((_, k) => {
      const j = k % columns;
      return units[j] && KTy[((k - j) / columns) * width + j] / units[j];
    });
  }

  /** The intercept of an output at z, on the user's own columns. */
  intercept(z: Float64Array, output: number): ExactSum {
    const { width, origins, columns } = this;
    const { offsets, factors } = this.source;
    const total = new ExactSum();
    for (let j = 0; this.centres && j < width; j++) {
      const w = z[output * width + j] * (j < columns ? this.units[j] : factors[j]);
      if (w !== 0) total.addProduct(-w, offsets[j]).addProduct(-w, j < columns ? origins[j] : 0);
    }
    return total;
  }

  private counted(A: LinearOperator): LinearOperator {
    return {
      rows: A.rows,
      columns: A.columns,
      backend: A.backend,
      apply: (x, out): void => {
        this.products++;
        A.apply(x, out);
      },
      applyAdjoint: (y, out): void => {
        this.products++;
        A.applyAdjoint(y, out);
      },
    };
  }
}

/** The norms, with 0 for a column that is constant but for rounding, as 0.3 beside 0.1 + 0.2. */
function withoutRounding(
  { means, norms }: { means: Float64Array; norms: Float64Array },
  origins: Float64Array,
  rows: number,
): Float64Array {
  const least = ROUNDING.constant * Math.sqrt(rows);
  for (let j = 0; j < norms.length; j++)
    if (norms[j] <= least * Math.abs(origins[j] + means[j])) norms[j] = 0;
  return norms;
}
