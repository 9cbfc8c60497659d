import { quoted, refuse } from "../input/refuse.js";
import { readBound, readFinite } from "./fields.js";
import { Names, Numbers } from "./listed.js";

const TYPES = ["N", "E", "L", "G"];

/** What the sections ROWS, RHS and RANGES say. A row is known by its index, in which N rows count. */
export class Rows {
  readonly names = new Names("rows");
  /** The place of each row among the constraints. An N row has none. */
  readonly places = new Numbers();
  readonly rhs = new Numbers();
  readonly range = new Numbers();
  /** The N rows that are not the objective. */
  readonly unused: string[] = [];
  objective: number | undefined;
  /** As given by OBJNAME. Without it, the first N row is the objective. */
  objectiveName: string | undefined;
  private readonly types = new Numbers();
  private constraints = 0;

  add(type: string, name: string): void {
    if (!TYPES.includes(type)) refuse(`${quoted(type)} is not a row type: N, E, L or G`);
    if (name === "") refuse("the row has no name");
    if (this.names.find(name) !== undefined) refuse(`the row ${quoted(name)} is declared twice`);
    const row = this.names.add(name);
    this.types.set(row, TYPES.indexOf(type));
    if (type === "N") this.objectiveName ??= name;
    if (type !== "N") this.places.set(row, this.constraints++);
    else if (name === this.objectiveName) this.objective = row;
    else this.unused.push(name);
  }

  find(name: string): number {
    if (name === "") refuse("the name of a row is missing");
    return this.names.find(name) ?? refuse(`the row ${quoted(name)} is not declared in ROWS`);
  }

  isConstraint(row: number): boolean {
    return this.places.get(row) !== undefined;
  }

  isGiven(part: "rhs" | "range", name: string): boolean {
    const row = this.names.find(name);
    return row !== undefined && this[part].get(row) !== undefined;
  }

  set(part: "rhs" | "range", name: string, text: string): void {
    const row = this.find(name);
    if (this[part].get(row) !== undefined)
      refuse(`the row ${quoted(name)} has a second ${part} value`);
    const isConstant = row === this.objective && part === "rhs";
    this[part].set(row, isConstant ? readFinite(text, name) : readBound(text, name));
    const [lower, upper] = this.boundsOf(row);
    if (this.isConstraint(row) && !(lower < Infinity && upper > -Infinity)) {
      refuse(`the row ${quoted(name)} cannot reach an infinite right-hand side`);
    }
  }

  /** A range stretches a row away from its right-hand side. Only on an E row does its sign count. */
  boundsOf(row: number): [lower: number, upper: number] {
    const type = TYPES[this.types.get(row) ?? 0];
    const rhs = this.rhs.get(row) ?? 0;
    const range = this.range.get(row);
    if (type === "L") return [range === undefined ? -Infinity : rhs - Math.abs(range), rhs];
    if (type === "G") return [rhs, range === undefined ? Infinity : rhs + Math.abs(range)];
    return [rhs + Math.min(range ?? 0, 0), rhs + Math.max(range ?? 0, 0)];
  }
}
