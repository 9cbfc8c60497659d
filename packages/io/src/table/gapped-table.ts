import type { Input } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { type DecimalMark, isMissing } from "./cell.js";
import { type Choice, placeOf, refuseCell } from "./choice.js";
import { type GappedColumn, sortLevels } from "./column-reader.js";
import { fillColumns, type OpenTable, openTable } from "./open-table.js";
import type { Purpose, TableOptions } from "./options.js";
import type { TableRecord } from "./records.js";

/** A table with all its rows. What is to become of its gaps is decided later. */
export class GappedTable {
  readonly columns: GappedColumn[];
  readonly hasHeader: boolean;
  readonly width: number;
  readonly notes: string[];
  lines: Uint32Array;
  rowNames: string[] | undefined;
  private readonly file: OpenTable;
  private readonly purpose: Purpose;
  /** For each column, the lines whose cell is not missing and yet cannot be read. */
  private readonly strayLines = new Map<GappedColumn, number[]>();

  constructor(input: Input, options: TableOptions, purpose: Purpose) {
    const file = openTable(input, options, { ...purpose, keepsGaps: true });
    const strays = new Map<number, number[]>();
    const filled = fillColumns(file, ({ cells, line }, k) => {
      if (isMissing(cells[file.choices[k].index] ?? "")) return true;
      if (!strays.get(k)?.push(line)) strays.set(k, [line]);
      return true;
    });
    for (const [k, lines] of strays) this.strayLines.set(filled.columns[k], lines);
    this.file = file;
    this.purpose = purpose;
    this.columns = filled.columns;
    this.lines = filled.lines;
    this.rowNames = filled.rowNames;
    this.hasHeader = file.layout.header !== undefined;
    this.width = file.layout.width;
    this.notes = [...file.notes];
  }

  get rows(): number {
    return this.lines.length;
  }

  /** The decimal mark, if the numbers have one and agree on it. */
  get decimal(): DecimalMark | undefined {
    const marks = new Set(this.file.choices.flatMap(({ mark }) => mark ?? []));
    return marks.size === 1 ? [...marks][0] : undefined;
  }

  /** The rows whose cell holds something that does not belong in the column. */
  strays(column: GappedColumn): number[] {
    const lines = this.strayLines.get(column) ?? [];
    const rows: number[] = [];
    for (let i = 0, k = 0; i < this.rows && k < lines.length; i++) {
      while (lines[k] < this.lines[i]) k++;
      if (lines[k] === this.lines[i]) rows.push(i);
    }
    return rows;
  }

  /** Leaves out the other rows, with the texts that only they had. Returns how many went. */
  keepRows(isKept: (row: number) => boolean): number {
    const { rows } = this;
    const kept = Uint32Array.from(this.lines.keys()).filter(isKept);
    if (kept.length < rows) this.takeRows(kept);
    return rows - kept.length;
  }

  /** Keeps these rows, in this order. Ask for {@link strays} while the order is the file's. */
  takeRows(kept: Uint32Array): void {
    const taken = new Float64Array(kept.length);
    for (const column of this.columns) {
      const { values, levels } = column;
      for (let k = 0; k < kept.length; k++) taken[k] = values[kept[k]];
      values.set(taken);
      column.values = values.subarray(0, kept.length);
      if (levels && !this.purpose.fixed) column.levels = sortLevels(column.values, levels);
    }
    const { lines, rowNames } = this;
    this.lines = kept.map((i) => lines[i]);
    this.rowNames = rowNames && Array.from(kept, (i) => rowNames[i]);
  }

  /** The text of a cell. It reads the file again, so it is for messages. */
  cell(row: number, column: GappedColumn): string {
    return this.recordOf(row).cells[this.choiceOf(column).index] ?? "";
  }

  /** 'line 3, column 2 ("age")'. */
  place(row: number, column: GappedColumn): string {
    return placeOf(this.lines[row], this.choiceOf(column));
  }

  /** Refuses the first gap in these columns, if they have one. */
  refuseGaps(columns: GappedColumn[]): void {
    let first: [row: number, column: GappedColumn] | undefined;
    for (const column of columns) {
      const row = column.values.findIndex(Number.isNaN);
      if (row >= 0 && (!first || row < first[0])) first = [row, column];
    }
    if (first) refuseCell(this.recordOf(first[0]), this.choiceOf(first[1]), this.purpose);
  }

  /** Leaves out the rows that have a gap in one of these columns, and says so. */
  dropGaps(columns: GappedColumn[]): void {
    const { rows } = this;
    const gapped = columns.filter(({ values }) => values.includes(Number.NaN));
    const count = this.keepRows((i) => gapped.every(({ values }) => !Number.isNaN(values[i])));
    if (count === rows) {
      refuse("every row has a missing cell; leave out the emptiest columns with --ignore");
    }
    if (count === 0) return;
    this.notes.push(`Left out ${count} of ${rows} rows, for a missing cell or a stray word.`);
  }

  private choiceOf(column: GappedColumn): Choice {
    return this.file.choices[this.columns.indexOf(column)];
  }

  private recordOf(row: number): TableRecord {
    for (const record of this.file.body()) if (record.line === this.lines[row]) return record;
    return refuse("the file changed while it was being read");
  }
}
