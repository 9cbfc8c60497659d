import { quoted, refuse } from "../input/refuse.js";
import { checkRoomFor } from "./entries.js";
import { readBound, readFinite } from "./fields.js";

/** A row of the file. */
export interface Row {
  readonly name: string;
  readonly type: string;
  /** Its place among the constraints, or −1 for an N row. */
  readonly index: number;
  rhs: number | undefined;
  range: number | undefined;
  /** The last column that had an entry here. */
  lastColumn: number;
}

/** What the sections ROWS, RHS and RANGES say. */
export class Rows {
  readonly constraints: Row[] = [];
  /** The N rows that are not the objective. */
  readonly unused: string[] = [];
  objective: Row | undefined;
  /** As given by OBJNAME. Without it, the first N row is the objective. */
  objectiveName: string | undefined;
  private readonly byName = new Map<string, Row>();

  add(type: string, name: string): void {
    if (!/^[NELG]$/.test(type)) refuse(`${quoted(type)} is not a row type: N, E, L or G`);
    if (name === "") refuse("the row has no name");
    if (this.byName.has(name)) refuse(`the row ${quoted(name)} is declared twice`);
    checkRoomFor("rows", this.byName);
    const index = type === "N" ? -1 : this.constraints.length;
    const row = { name, type, index, rhs: undefined, range: undefined, lastColumn: -1 };
    this.byName.set(name, row);
    if (type !== "N") this.constraints.push(row);
    else if (!this.objective && name === (this.objectiveName ?? name)) this.objective = row;
    else this.unused.push(name);
  }

  find(name: string): Row {
    if (name === "") refuse("the name of a row is missing");
    return this.byName.get(name) ?? refuse(`the row ${quoted(name)} is not declared in ROWS`);
  }

  set(part: "rhs" | "range", name: string, text: string): void {
    const row = this.find(name);
    if (row[part] !== undefined) refuse(`the row ${quoted(name)} has a second ${part} value`);
    const isConstant = row === this.objective && part === "rhs";
    row[part] = isConstant ? readFinite(text, name) : readBound(text, name);
    const [lower, upper] = boundsOf(row);
    if (row.index >= 0 && !(lower < Infinity && upper > -Infinity)) {
      refuse(`the row ${quoted(name)} cannot reach an infinite right-hand side`);
    }
  }
}

/** A range stretches a row away from its right-hand side. Only on an E row does its sign count. */
export function boundsOf({ type, rhs = 0, range }: Row): [lower: number, upper: number] {
  if (type === "L") return [range === undefined ? -Infinity : rhs - Math.abs(range), rhs];
  if (type === "G") return [rhs, range === undefined ? Infinity : rhs + Math.abs(range)];
  return [rhs + Math.min(range ?? 0, 0), rhs + Math.max(range ?? 0, 0)];
}
