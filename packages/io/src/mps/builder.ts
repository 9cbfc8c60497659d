import { quoted, refuse } from "../input/refuse.js";
import { Columns } from "./columns.js";
import { Entries, noteOn } from "./entries.js";
import { type DataSection, type Fields, isMarker, readFinite } from "./fields.js";
import { indicesWhere, Numbers, tabulate } from "./listed.js";
import type { ProgramModel } from "./model.js";
import type { Quadratic } from "./quadratic.js";
import { Rows } from "./rows.js";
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
  /** For each row, the last column that had an entry in it. */
  private readonly lastColumns = new Numbers();
  private readonly sets = new Map<DataSection, Sets>();

  add(section: DataSection, fields: Fields, line: number): void {
    const [type, name] = fields;
    const hasType = section === "ROWS" || section === "BOUNDS";
    const stray = hasType ? fields.slice(WIDTHS[section]).find(Boolean) : type;
    if (stray) refuse(`${quoted(stray)} is one field too many`);
    if (section === "ROWS") this.rows.add(type.toUpperCase(), name);
    else if (section === "COLUMNS" && isMarker(fields)) {
      this.columns.mark(fields.slice(3).filter(Boolean).at(-1) ?? "");
    } else if (section === "COLUMNS") this.addEntries(fields);
    else if (section === "Q") this.addCurvature(fields);
    else if (this.setsOf(section).add({ fields, line })) this.addToSet(section, fields);
  }

  /** The records of later sets that belong to the model. Each is to be added before the next is asked for. */
  *laterRecords(section: DataSection): Generator<SetRecord> {
    const [added, leftOut]: string[][] = [[], []];
    for (const [name, records] of this.setsOf(section).later) {
      const overrides = records.some(({ fields }) => this.overrides(section, fields));
      (overrides ? leftOut : added).push(name);
      if (!overrides) yield* records;
    }
    this.noteOn(`${section} sets that override nothing are added to the first`, added);
    this.noteOn(`${section} sets that override an earlier one are left out`, leftOut);
    this.sets.delete(section);
  }

  addToSet(section: DataSection, fields: Fields): void {
    if (section === "BOUNDS") this.columns.bound(fields[0].toUpperCase(), fields[2], fields[3]);
    else forEachPair(fields, (row, text) => this.rows.set(partOf(section), row, text));
  }

  finish(): ProgramModel {
    const { rows, columns } = this;
    const columnNames = columns.names.toArray();
    const n = columnNames.length;
    const constraints = indicesWhere(rows.names.size, (row) => rows.isConstraint(row));
    const m = constraints.length;
    this.noteOn("N rows other than the objective are left out", rows.unused);
    this.noteOn(
      "A negative upper bound with no lower bound makes the lower bound -Infinity",
      columnNames.filter((_, j) => columns.hasOnlyNegativeUpper(j)),
    );
    this.noteOn(
      "Integer columns without bounds are taken to lie between 0 and 1",
      columnNames.filter((_, j) => columns.isImplicitlyBinary(j)),
    );
    return {
      name: this.name,
      sense: this.sense,
      c: tabulate(n, (j) => columns.costs.get(j) ?? 0),
      constant: rows.objective === undefined ? 0 : 0 - (rows.rhs.get(rows.objective) ?? 0),
      A: this.entries.toTriplets(m, n),
      rowLower: tabulate(m, (i) => rows.boundsOf(constraints[i])[0]),
      rowUpper: tabulate(m, (i) => rows.boundsOf(constraints[i])[1]),
      lower: tabulate(n, (j) => columns.lowerOf(j)),
      upper: tabulate(n, (j) => columns.upperOf(j)),
      rowNames: rows.names.toArray().filter((_, row) => rows.isConstraint(row)),
      columnNames,
      integerColumns: indicesWhere(n, (j) => columns.isInteger(j)),
      notes: [...this.notes],
      ...(this.quadratic && { Q: this.quadratic.toTriplets(columnNames) }),
    };
  }

  private addEntries(fields: Fields): void {
    const { rows, columns, lastColumns } = this;
    const column = columns.enter(fields[1]);
    forEachPair(fields, (name, text) => {
      const row = rows.find(name);
      const value = readFinite(text, name);
      if (lastColumns.get(row) === column) {
        refuse(
          `the column ${quoted(columns.current)} has a second entry in the row ${quoted(name)}`,
        );
      }
      lastColumns.set(row, column);
      const place = rows.places.get(row);
      if (row === rows.objective) columns.costs.set(column, value);
      if (place !== undefined) this.entries.add(place, column, value);
    });
  }

  private addCurvature(fields: Fields): void {
    const first = { name: fields[1], index: this.columns.find(fields[1]) };
    forEachPair(fields, (name, text) => {
      this.quadratic?.add(first, { name, index: this.columns.find(name) }, readFinite(text, name));
    });
  }

  private overrides(section: DataSection, [type, , first, , second]: Fields): boolean {
    if (section === "BOUNDS") return this.columns.isBoundGiven(type.toUpperCase(), first);
    return [first, second].some((row) => this.rows.isGiven(partOf(section), row));
  }

  private setsOf(section: DataSection): Sets {
    const sets = this.sets.get(section) ?? new Sets();
    this.sets.set(section, sets);
    return sets;
  }

  private noteOn(message: string, names: string[]): void {
    for (const note of noteOn(message, names)) this.notes.add(note);
  }
}

const partOf = (section: DataSection): "rhs" | "range" => (section === "RHS" ? "rhs" : "range");

function forEachPair(fields: Fields, visit: (row: string, value: string) => void): void {
  visit(fields[2], fields[3]);
  if (fields[4] || fields[5]) visit(fields[4], fields[5]);
}
