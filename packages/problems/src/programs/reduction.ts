import { naturalUnits } from "@grpda/core/internal";
import { allocate, type Entries, transposed } from "@grpda/linalg/internal";
import { Presolve } from "./presolve.js";
import {
  type Box,
  centredAt,
  clamp,
  gradientAt,
  type Program,
  type Solution,
  zeroSolution,
} from "./program.js";

/** The factors of A ↦ diag(rows)·A·diag(columns). */
interface Factors {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** What the iteration sees of a program, presolved, reordered, scaled and centred, and the way back. */
export class Reduction {
  /** It has at least one row and one column, which are empty and fixed at 0 if none is left. */
  readonly reduced: Program;
  private readonly presolve: Presolve;
  private readonly original: Program;
  /** The original index of each line that is left. */
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly factors: Factors;
  /** The scaled x that the reduced program has at 0. */
  private readonly origin: Float64Array;

  constructor(
    original: Program,
    options: {
      presolve: boolean;
      scaling: boolean;
      centre?: Float64Array;
      mustStop?: () => boolean;
    },
  ) {
    const presolve = new Presolve(original);
    if (options.presolve) presolve.run();
    const rows = longestFirst(presolve.rowCounts);
    const columns = longestFirst(presolve.columnCounts);
    const byRows = submatrix(original.byColumns, rows, columns);
    const Q = original.Q && submatrix(original.Q, columns, columns);
    const fixed = presolve.columns.lower.map((value, j) =>
      presolve.columnCounts[j] < 0 ? value : 0,
    );
    const byColumns = transposed(byRows);
    const factors = factorsOf(byRows, options.scaling, options.mustStop);
    if (Q) scaleLines(Q, factors.columns, factors.columns);
    scaleLines(byRows, factors.rows, factors.columns);
    scaleLines(byColumns, factors.columns, factors.rows);
    const scaled = {
      Q: Q?.values.length ? Q : undefined,
      c: pick(gradientAt(original, fixed), columns, factors.columns),
      constant: 0,
      byRows,
      byColumns,
      rows: pickBox(presolve.rows, rows, factors.rows),
      columns: pickBox(presolve.columns, columns, reciprocals(factors.columns)),
    };
    // The centre is cut to single precision. Its products with most entries are then exact, so
    // shifting the rows' bounds adds no rounding.
    const origin =
      options.centre &&
      pick(options.centre, columns, reciprocals(factors.columns)).map(Math.fround);
    this.reduced = origin ? centredAt(scaled, origin) : scaled;
    this.origin = origin ?? new Float64Array(factors.columns.length);
    this.original = original;
    this.presolve = presolve;
    this.rows = rows;
    this.columns = columns;
    this.factors = factors;
  }

  /** Whether presolve left nothing to iterate on. */
  get isEmpty(): boolean {
    return this.columns.length === 0;
  }

  /** A solution of the original program as a pair of the saddle problem, whose y has the other sign. */
  toPair({ x, y }: Solution): Solution {
    return {
      x: pick(x, this.columns, reciprocals(this.factors.columns)).map(
        (value, k) => value - this.origin[k],
      ),
      y: pick(y, this.rows, reciprocals(this.factors.rows)).map((dual) => -dual),
    };
  }

  /** The reverse of `toPair`. x is within its bounds exactly. */
  toSolution(pair: Solution, out: Solution = zeroSolution(this.original)): Solution {
    const { lower, upper } = this.presolve.columns;
    out.x.set(lower);
    for (let k = 0; k < this.columns.length; k++) {
      const j = this.columns[k];
      // Scaling there and back must not move a value off its bound.
      if (pair.x[k] <= this.reduced.columns.lower[k]) continue;
      const isAtUpper = pair.x[k] >= this.reduced.columns.upper[k];
      out.x[j] = isAtUpper
        ? upper[j]
        : clamp((pair.x[k] + this.origin[k]) * this.factors.columns[k], lower[j], upper[j]);
    }
    this.placeDuals(pair.y, out.y);
    if (this.presolve.singletons.length > 0)
      this.restoreSingletons(out.y, gradientAt(this.original, out.x));
    return out;
  }

  toPrimalRay(direction: Float64Array): Float64Array {
    const ray = new Float64Array(this.original.c.length);
    for (const [k, j] of this.columns.entries()) ray[j] = direction[k] * this.factors.columns[k];
    return ray;
  }

  toDualRay(direction: Float64Array): Float64Array {
    return this.restoreSingletons(this.placeDuals(direction, zeroSolution(this.original).y));
  }

  /** The rays that presolve suspects, in the original program's terms. */
  suspects(): Partial<Solution> {
    const { violatedRow, endlessColumn } = this.presolve;
    const { x, y } = zeroSolution(this.original);
    if (violatedRow) y[violatedRow.index] = violatedRow.sign;
    if (endlessColumn) x[endlessColumn.index] = endlessColumn.sign;
    return {
      x: endlessColumn && x,
      y: violatedRow && this.restoreSingletons(y, undefined, violatedRow.singletons),
    };
  }

  private placeDuals(y: Float64Array, out: Float64Array): Float64Array {
    out.fill(0);
    for (let k = 0; k < this.rows.length; k++) out[this.rows[k]] = 0 - y[k] * this.factors.rows[k];
    return out;
  }

  /** Where a reduced cost presses on a bound that was a row, it becomes the dual of that row. */
  private restoreSingletons(
    y: Float64Array,
    costs?: Float64Array,
    count: number = this.presolve.singletons.length,
  ): Float64Array {
    const { starts, indices, values } = this.original.byColumns;
    for (let s = count - 1; s >= 0; s--) {
      const { row, column, entry, setsLower, setsUpper } = this.presolve.singletons[s];
      let reducedCost = costs ? costs[column] : 0;
      for (let k = starts[column]; k < starts[column + 1]; k++) {
        reducedCost -= values[k] * y[indices[k]];
      }
      if (reducedCost > 0 ? setsLower : setsUpper) y[row] += reducedCost / entry;
    }
    return y;
  }
}

/** The lines that are left, in the order that suits the kernels. */
function longestFirst(counts: Int32Array): Int32Array {
  const longest = counts.reduce((most, count) => Math.max(most, count), 0);
  const next = new Int32Array(longest + 2);
  for (let i = 0; i < counts.length; i++) if (counts[i] >= 0) next[longest - counts[i] + 1]++;
  for (let k = 1; k < next.length; k++) next[k] += next[k - 1];
  const order = new Int32Array(next[longest + 1]);
  for (let i = 0; i < counts.length; i++)
    if (counts[i] >= 0) order[next[longest - counts[i]]++] = i;
  return order;
}

/** These rows and columns of a matrix that is given by columns, by rows. It has at least one of each. */
function submatrix(byColumns: Entries, rows: Int32Array, columns: Int32Array): Entries {
  const { starts, indices, values } = byColumns;
  const places = new Int32Array(byColumns.columns).fill(-1);
  for (let r = 0; r < rows.length; r++) places[rows[r]] = r;
  const part = allocate(columns.length || 1, rows.length || 1, indices.length);
  for (let c = 0, count = 0; c < columns.length; c++) {
    for (let k = starts[columns[c]]; k < starts[columns[c] + 1]; k++) {
      if (places[indices[k]] < 0) continue;
      part.indices[count] = places[indices[k]];
      part.values[count++] = values[k];
    }
    part.starts[c + 1] = count;
  }
  return transposed(part);
}

/** Powers of two, so that an exact solution of the scaled program is one of the original. */
function factorsOf(byRows: Entries, scales: boolean, mustStop?: () => boolean): Factors {
  const { rows, columns } = byRows;
  const units = scales
    ? naturalUnits(byRows, undefined, mustStop).map((unit) => 2 ** Math.round(Math.log2(unit)))
    : new Float64Array(columns + rows).fill(1);
  return { columns: units.slice(0, columns), rows: reciprocals(units.subarray(columns)) };
}

/** Multiplies each entry by the factors of its line and of the line that crosses it. */
function scaleLines(
  { starts, indices, values }: Entries,
  own: Float64Array,
  across: Float64Array,
): void {
  for (let i = 0, k = 0; i < own.length; i++) {
    for (; k < starts[i + 1]; k++) values[k] *= own[i] * across[indices[k]];
  }
}

function reciprocals(factors: Float64Array): Float64Array {
  return factors.map((factor) => 1 / factor);
}

function pick(values: Float64Array, indices: Int32Array, factors: Float64Array): Float64Array {
  const picked = new Float64Array(factors.length);
  for (let k = 0; k < indices.length; k++) picked[k] = values[indices[k]] * factors[k];
  return picked;
}

function pickBox({ lower, upper }: Box, indices: Int32Array, factors: Float64Array): Box {
  return { lower: pick(lower, indices, factors), upper: pick(upper, indices, factors) };
}
