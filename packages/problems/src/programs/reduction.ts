import type { Compressed } from "@grpda/linalg/internal";
import { Presolve } from "./presolve.js";
import {
  type Box,
  clamp,
  emptyLines,
  type Program,
  type Solution,
  transposed,
  zeroSolution,
} from "./program.js";
import { equilibrate, type Factors, scaleLines, unitFactors } from "./scaling.js";

/** What the iteration sees of a program, presolved, reordered and scaled, and the way back. */
export class Reduction {
  /** It has at least one row and one column, which are empty and fixed at 0 if none is left. */
  readonly reduced: Program;
  private readonly presolve: Presolve;
  private readonly original: Program;
  /** The original index of each line that is left. */
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly factors: Factors;

  constructor(original: Program, options: { presolve: boolean; scaling: boolean }) {
    const presolve = new Presolve(original);
    if (options.presolve) presolve.run();
    const rows = longestFirst(presolve.rowCounts);
    const columns = longestFirst(presolve.columnCounts);
    const byRows = submatrix(original, rows, columns, presolve.rowCounts);
    const byColumns = transposed(byRows, columns.length || 1);
    const factors = options.scaling
      ? equilibrate(byRows, byColumns)
      : unitFactors(rows.length || 1, columns.length || 1);
    scaleLines(byRows, factors.rows, factors.columns);
    scaleLines(byColumns, factors.columns, factors.rows);
    this.reduced = {
      c: pick(original.c, columns, factors.columns),
      constant: 0,
      byRows,
      byColumns,
      rows: pickBox(presolve.rows, rows, factors.rows),
      columns: pickBox(presolve.columns, columns, reciprocals(factors.columns)),
    };
    this.original = original;
    this.presolve = presolve;
    this.rows = rows;
    this.columns = columns;
    this.factors = factors;
  }

  /** A solution of the original program as a pair of the saddle problem, whose y has the other sign. */
  toPair({ x, y }: Solution): Solution {
    return {
      x: pick(x, this.columns, reciprocals(this.factors.columns)),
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
        : clamp(pair.x[k] * this.factors.columns[k], lower[j], upper[j]);
    }
    this.restoreSingletons(this.placeDuals(pair.y, out.y), 1);
    return out;
  }

  toPrimalRay(direction: Float64Array): Float64Array {
    const ray = new Float64Array(this.original.c.length);
    for (const [k, j] of this.columns.entries()) ray[j] = direction[k] * this.factors.columns[k];
    return ray;
  }

  toDualRay(direction: Float64Array): Float64Array {
    return this.restoreSingletons(this.placeDuals(direction, zeroSolution(this.original).y), 0);
  }

  /** The rays that presolve suspects, in the original program's terms. */
  suspects(): Partial<Solution> {
    const { violatedRow, endlessColumn } = this.presolve;
    const { x, y } = zeroSolution(this.original);
    if (violatedRow) y[violatedRow.index] = violatedRow.sign;
    if (endlessColumn) x[endlessColumn.index] = endlessColumn.sign;
    return {
      x: endlessColumn && x,
      y: violatedRow && this.restoreSingletons(y, 0, violatedRow.singletons),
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
    costWeight: 0 | 1,
    count: number = this.presolve.singletons.length,
  ): Float64Array {
    const { starts, indices, values } = this.original.byColumns;
    for (let s = count - 1; s >= 0; s--) {
      const { row, column, entry, setsLower, setsUpper } = this.presolve.singletons[s];
      let reducedCost = costWeight * this.original.c[column];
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
  for (const count of counts) if (count >= 0) next[longest - count + 1]++;
  for (let k = 1; k < next.length; k++) next[k] += next[k - 1];
  const order = new Int32Array(next[longest + 1]);
  for (let i = 0; i < counts.length; i++)
    if (counts[i] >= 0) order[next[longest - counts[i]]++] = i;
  return order;
}

function submatrix(
  { byColumns }: Program,
  rows: Int32Array,
  columns: Int32Array,
  rowCounts: Int32Array,
): Compressed {
  const entries = rows.reduce((total, i) => total + rowCounts[i], 0);
  const part = emptyLines(rows.length || 1, entries);
  const next = new Int32Array(rowCounts.length);
  for (let r = 0; r < rows.length; r++) {
    next[rows[r]] = part.starts[r];
    part.starts[r + 1] = part.starts[r] + rowCounts[rows[r]];
  }
  const { starts, indices, values } = byColumns;
  for (let c = 0; c < columns.length; c++) {
    for (let k = starts[columns[c]]; k < starts[columns[c] + 1]; k++) {
      if (rowCounts[indices[k]] < 0) continue;
      const place = next[indices[k]]++;
      part.indices[place] = c;
      part.values[place] = values[k];
    }
  }
  return part;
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
