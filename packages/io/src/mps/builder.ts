import { quoted, refuse } from "../input/refuse.js";
import { Columns, hasOnlyNegativeUpper, isImplicitlyBinary, lowerOf, upperOf } from "./columns.js";
import { Entries, noteOn } from "./entries.js";
import { type DataSection, type Fields, readFinite } from "./fields.js";
import type { ProgramModel } from "./model.js";
import type { Quadratic } from "./quadratic.js";
import { boundsOf, Rows } from "./rows.js";
import { type SetRecord, Sets } from "./sets.js";

/** How many fields a record of these sections may fill. */
const WIDTHS = { ROWS: 2, BOUNDS: 4 };

/** Gathers the records of a file into a model. */
export class ModelBuilder {
  name = "";
  sense: "min" | "max" = "min";
  readonly rows = new Rows();
  readonly columns = new Columns();
  readonly notes = new Set<string>();
  quadratic: Quadratic | undefined;
  private readonly entries = new Entries();
  private readonly sets = new Map<DataSection, Sets>();

  add(section: DataSection, fields: Fields, line: number): void {
    const [type, name] = fields;
    const hasType = section === "ROWS" || section === "BOUNDS";
    const stray = hasType ? fields.slice(WIDTHS[section]).find(Boolean) : type;
    if (stray) refuse(`${quoted(stray)} is one field too many`);
    if (section === "ROWS") this.rows.add(type.toUpperCase(), name);
    else if (section === "COLUMNS" && /^'MARKER'$/i.test(fields[2] || fields[3])) {
      this.columns.mark(fields.slice(3).filter(Boolean).at(-1) ?? "");
    } else if (section === "COLUMNS") this.addEntries(fields);
    else if (section === "Q") this.addCurvature(fields);
    else if (this.setsOf(section).add({ fields, line })) this.addToSet(section, fields);
  }

  /** The records of later sets that belong to the model, once a section has ended. */
  laterRecords(section: DataSection): SetRecord[] {
    const { added, leftOut } = this.setsOf(section).others();
    this.noteOn(`${section} sets that override nothing are added to the first`, [...added.keys()]);
    this.noteOn(`${section} sets that override an earlier one are left out`, leftOut);
    this.sets.delete(section);
    return [...added.values()].flat();
  }

  addToSet(section: DataSection, fields: Fields): void {
    if (section === "BOUNDS") this.columns.bound(fields[0].toUpperCase(), fields[2], fields[3]);
    else {
      const part = section === "RHS" ? "rhs" : "range";
      forEachPair(fields, (row, text) => this.rows.set(part, row, text));
    }
  }

  finish(): ProgramModel {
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
      A: this.entries.toTriplets(constraints.length, columns.length),
      rowLower: Float64Array.from(rowBounds, ([lower]) => lower),
      rowUpper: Float64Array.from(rowBounds, ([, upper]) => upper),
      lower: Float64Array.from(columns, lowerOf),
      upper: Float64Array.from(columns, upperOf),
      rowNames: namesOf(constraints),
      columnNames: namesOf(columns),
      integerColumns: columns.filter(({ isInteger }) => isInteger).map(({ index }) => index),
      notes: [...this.notes],
      ...(this.quadratic && { Q: this.quadratic.toTriplets(namesOf(columns)) }),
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
      if (row.index >= 0) this.entries.add(row.index, column.index, value);
    });
  }

  private addCurvature(fields: Fields): void {
    const first = this.columns.find(fields[1]);
    forEachPair(fields, (name, text) => {
      this.quadratic?.add(first, this.columns.find(name), readFinite(text, name));
    });
  }

  private setsOf(section: DataSection): Sets {
    const sets = this.sets.get(section) ?? new Sets(section);
    this.sets.set(section, sets);
    return sets;
  }

  private noteOn(message: string, names: string[]): void {
    for (const note of noteOn(message, names)) this.notes.add(note);
  }
}

function forEachPair(fields: Fields, visit: (row: string, value: string) => void): void {
  visit(fields[2], fields[3]);
  if (fields[4] || fields[5]) visit(fields[4], fields[5]);
}
