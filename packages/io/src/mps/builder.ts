import { quoted, refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";
import { Columns, hasOnlyNegativeUpper, isImplicitlyBinary, lowerOf, upperOf } from "./columns.js";
import { type DataSection, type Fields, readFinite } from "./fields.js";
import type { MpsModel } from "./model.js";
import { boundsOf, Rows } from "./rows.js";

/** How many fields a record of each section may fill. */
const WIDTHS = { ROWS: 2, COLUMNS: 6, RHS: 6, RANGES: 6, BOUNDS: 4 };

/** Gathers the records of a file into a model. */
export class ModelBuilder {
  name = "";
  sense: "min" | "max" = "min";
  readonly rows = new Rows();
  readonly columns = new Columns();
  readonly notes = new Set<string>();
  private readonly rowIndices: number[] = [];
  private readonly columnIndices: number[] = [];
  private readonly values: number[] = [];
  /** A file may hold several sets of right-hand sides, ranges or bounds. The first is the model's. */
  private readonly sets = new Map<DataSection, { first: string; current: string }>();

  add(section: DataSection, fields: Fields): void {
    const [type, name] = fields;
    const hasType = section === "ROWS" || section === "BOUNDS";
    const stray = hasType ? fields.slice(WIDTHS[section]).find(Boolean) : type;
    if (stray) refuse(`${quoted(stray)} is one field too many`);
    if (section === "ROWS") this.rows.add(type.toUpperCase(), name);
    else if (section === "COLUMNS" && /^'MARKER'$/i.test(fields[2] || fields[3])) {
      this.columns.mark(fields.slice(3).filter(Boolean).at(-1) ?? "");
    } else if (section === "COLUMNS") this.addEntries(fields);
    else if (!this.isFirstSet(section, name)) return;
    else if (section === "BOUNDS") this.columns.bound(type.toUpperCase(), fields[2], fields[3]);
    else {
      const part = section === "RHS" ? "rhs" : "range";
      forEachPair(fields, (row, text) => this.rows.set(part, row, text));
    }
  }

  finish(): MpsModel {
    const { constraints, objective, unused } = this.rows;
    const columns = this.columns.list;
    const namesOf = (list: { name: string }[]): string[] => list.map(({ name }) => name);
    this.noteOn("N rows other than the objective are left out", unused);
    this.noteOn(
      "A negative upper bound with no lower bound makes the lower bound -Infinity",
      namesOf(columns.filter(hasOnlyNegativeUpper)),
    );
    this.noteOn(
      "Integer columns without bounds are taken to lie between 0 and 1",
      namesOf(columns.filter(isImplicitlyBinary)),
    );
    const rowBounds = constraints.map(boundsOf);
    return {
      name: this.name,
      sense: this.sense,
      c: Float64Array.from(columns, ({ cost }) => cost),
      constant: 0 - (objective?.rhs ?? 0),
      A: {
        rows: constraints.length,
        columns: columns.length,
        rowIndices: Int32Array.from(this.rowIndices),
        columnIndices: Int32Array.from(this.columnIndices),
        values: Float64Array.from(this.values),
      },
      rowLower: Float64Array.from(rowBounds, ([lower]) => lower),
      rowUpper: Float64Array.from(rowBounds, ([, upper]) => upper),
      lower: Float64Array.from(columns, lowerOf),
      upper: Float64Array.from(columns, upperOf),
      rowNames: namesOf(constraints),
      columnNames: namesOf(columns),
      integerColumns: columns.filter(({ isInteger }) => isInteger).map(({ index }) => index),
      notes: [...this.notes],
    };
  }

  private addEntries(fields: Fields): void {
    const column = this.columns.enter(fields[1]);
    forEachPair(fields, (name, text) => {
      const row = this.rows.find(name);
      const value = readFinite(text, name);
      if (row.lastColumn === column.index) {
        refuse(`the column ${quoted(column.name)} has a second entry in the row ${quoted(name)}`);
      }
      row.lastColumn = column.index;
      if (row === this.rows.objective) column.cost = value;
      if (row.index < 0 || value === 0) return;
      this.rowIndices.push(row.index);
      this.columnIndices.push(column.index);
      checkLimit(this.values.push(value), limits.programEntries, "the number of entries");
    });
  }

  private isFirstSet(section: DataSection, name: string): boolean {
    const set = this.sets.get(section) ?? { first: name, current: name };
    this.sets.set(section, set);
    set.current = name || set.current;
    if (set.current === set.first) return true;
    this.notes.add(`Only the first ${section} set is used: ${quoted(set.current)} is left out.`);
    return false;
  }

  private noteOn(message: string, names: string[]): void {
    if (names.length === 0) return;
    const others = names.length > 1 ? ` and ${names.length - 1} more` : "";
    this.notes.add(`${message}: ${quoted(names[0])}${others}.`);
  }
}

function forEachPair(fields: Fields, visit: (row: string, value: string) => void): void {
  visit(fields[2], fields[3]);
  if (fields[4] || fields[5]) visit(fields[4], fields[5]);
}
