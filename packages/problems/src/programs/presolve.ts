import { type Box, clamp, type Program } from "./program.js";

/** Bounds the work: each reduction in a chain may scan the same long row or column again. */
const WORK_PER_ENTRY = 50;

/** A row with one free column left, which became bounds on that column. */
export interface SingletonRow {
  readonly row: number;
  readonly column: number;
  readonly entry: number;
  readonly setsLower: boolean;
  readonly setsUpper: boolean;
}

/**
 * Removes what needs no iteration: empty, singleton and redundant rows, and columns that are fixed,
 * or that their cost pushes to a bound with no row in the way.
 *
 * It sets no status. A row that looks infeasible or a column that looks unbounded is only noted,
 * and then tested as a ray.
 */
export class Presolve {
  /** The bounds of the rows, less the part of the removed columns. */
  readonly rows: Box;
  /** The bounds of the columns. They are equal for a removed one. */
  readonly columns: Box;
  /** How many entries each line has left, or −1 once it is removed. */
  readonly rowCounts: Int32Array;
  readonly columnCounts: Int32Array;
  readonly singletons: SingletonRow[] = [];
  /**
   * The most violated row for its size, with its side and the number of singletons found before it.
   */
  violatedRow: { index: number; sign: number; share: number; singletons: number } | undefined;
  /** The column that gains the most by moving without end. */
  endlessColumn: { index: number; sign: number; gain: number } | undefined;
  private readonly program: Program;
  /** The size of what has been moved into the bounds of each row. */
  private readonly moved: Float64Array;
  private readonly rowQueue: Queue;
  private readonly columnQueue: Queue;

  constructor(program: Program) {
    const { rows, columns, byRows, byColumns } = program;
    this.program = program;
    this.rows = { lower: rows.lower.slice(), upper: rows.upper.slice() };
    this.columns = { lower: columns.lower.slice(), upper: columns.upper.slice() };
    this.rowCounts = byRows.starts.slice(1).map((end, i) => end - byRows.starts[i]);
    this.columnCounts = byColumns.starts.slice(1).map((end, j) => end - byColumns.starts[j]);
    this.moved = new Float64Array(rows.lower.length);
    this.rowQueue = new Queue(rows.lower.length);
    this.columnQueue = new Queue(columns.lower.length);
  }

  run(): void {
    let work = WORK_PER_ENTRY * (this.program.byRows.values.length + 1);
    const { byRows, byColumns } = this.program;
    while (work > 0 && this.rowQueue.size + this.columnQueue.size > 0) {
      for (const j of this.columnQueue.drain()) {
        if (this.columnCounts[j] >= 0) this.reduceColumn(j);
        work -= byColumns.starts[j + 1] - byColumns.starts[j];
      }
      for (const i of this.rowQueue.drain()) {
        if (this.rowCounts[i] >= 0) this.reduceRow(i);
        work -= byRows.starts[i + 1] - byRows.starts[i];
      }
    }
  }

  private reduceColumn(j: number): void {
    const { starts, indices, values } = this.program.byColumns;
    const lower = this.columns.lower[j];
    const upper = this.columns.upper[j];
    const cost = this.program.c[j];
    const { Q } = this.program;
    const isLinear = !Q || Q.starts[j] === Q.starts[j + 1];
    let canFall = isLinear && cost >= 0;
    let canRise = isLinear && cost <= 0;
    for (let k = starts[j]; k < starts[j + 1] && (canFall || canRise); k++) {
      const i = indices[k];
      if (this.rowCounts[i] < 0) continue;
      const hasFloor = this.rows.lower[i] > -Infinity;
      const hasCeiling = this.rows.upper[i] < Infinity;
      if (values[k] > 0 ? hasFloor : hasCeiling) canFall = false;
      if (values[k] > 0 ? hasCeiling : hasFloor) canRise = false;
    }
    const nearZero = clamp(0, lower, upper);
    if (lower === upper || (canFall && canRise)) this.fix(j, nearZero);
    else if (canFall && lower > -Infinity) this.fix(j, lower);
    else if (canRise && upper < Infinity) this.fix(j, upper);
    else if (canFall || canRise) {
      const gain = Math.abs(cost);
      if (gain > (this.endlessColumn?.gain ?? 0)) {
        this.endlessColumn = { index: j, sign: -Math.sign(cost), gain };
      }
    }
  }

  private fix(j: number, value: number): void {
    const { starts, indices, values } = this.program.byColumns;
    this.columns.lower[j] = value;
    this.columns.upper[j] = value;
    this.columnCounts[j] = -1;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const i = indices[k];
      if (this.rowCounts[i] < 0) continue;
      this.rows.lower[i] -= values[k] * value;
      this.rows.upper[i] -= values[k] * value;
      this.moved[i] += Math.abs(values[k] * value);
      this.rowCounts[i]--;
      this.rowQueue.add(i);
    }
  }

  private reduceRow(i: number): void {
    const { starts, indices, values } = this.program.byRows;
    const { lower, upper } = this.columns;
    let least = 0;
    let most = 0;
    let last = -1;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = indices[k];
      if (this.columnCounts[j] < 0) continue;
      least += values[k] * (values[k] > 0 ? lower[j] : upper[j]);
      most += values[k] * (values[k] > 0 ? upper[j] : lower[j]);
      last = k;
    }
    const floor = this.rows.lower[i];
    const ceiling = this.rows.upper[i];
    if (floor > most) this.suspect(i, 1, floor, most);
    if (least > ceiling) this.suspect(i, -1, ceiling, least);
    const isRedundant = floor <= least && most <= ceiling;
    if (!isRedundant && this.rowCounts[i] > 1) return;
    if (!isRedundant && last >= 0) this.turnIntoBounds(i, indices[last], values[last]);
    this.rowCounts[i] = -1;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (this.columnCounts[indices[k]] < 0) continue;
      this.columnCounts[indices[k]]--;
      this.columnQueue.add(indices[k]);
    }
  }

  private suspect(index: number, sign: number, bound: number, reach: number): void {
    const size = Math.abs(bound) + Math.abs(reach) + this.moved[index];
    const share = Math.abs(bound - reach) / size;
    if (share <= (this.violatedRow?.share ?? 0)) return;
    this.violatedRow = { index, sign, share, singletons: this.singletons.length };
  }

  private turnIntoBounds(row: number, column: number, entry: number): void {
    const { lower, upper } = this.columns;
    const ends = [this.rows.lower[row] / entry, this.rows.upper[row] / entry];
    const [from, to] = entry > 0 ? ends : ends.reverse();
    const [oldLower, oldUpper] = [lower[column], upper[column]];
    lower[column] = clamp(from, oldLower, oldUpper);
    upper[column] = clamp(to, oldLower, oldUpper);
    const [setsLower, setsUpper] = [lower[column] > oldLower, upper[column] < oldUpper];
    this.singletons.push({ row, column, entry, setsLower, setsUpper });
  }
}

/** The lines that are due for another look. At first, all. */
class Queue {
  private waiting: number[];
  private readonly isWaiting: Uint8Array;

  constructor(length: number) {
    this.waiting = Array.from({ length }, (_, i) => i);
    this.isWaiting = new Uint8Array(length).fill(1);
  }

  get size(): number {
    return this.waiting.length;
  }

  add(i: number): void {
    if (!this.isWaiting[i]) this.waiting.push(i);
    this.isWaiting[i] = 1;
  }

  drain(): number[] {
    const due = this.waiting;
    this.waiting = [];
    for (const i of due) this.isWaiting[i] = 0;
    return due;
  }
}
