import { quoted, refuse } from "../input/refuse.js";
import { readBound } from "./fields.js";
import { Names, Numbers } from "./listed.js";

/** What the sections COLUMNS and BOUNDS say, apart from the matrix. A column is known by its index. */
export class Columns {
  readonly names = new Names("columns");
  readonly costs = new Numbers();
  /** The bounds that the file gives. */
  readonly lower = new Numbers();
  readonly upper = new Numbers();
  /** The name of the column that was entered last. */
  current = "";
  /** 1 for an integer column. */
  private readonly marks = new Numbers();
  private areIntegers = false;

  has(name: string): boolean {
    return this.names.find(name) !== undefined;
  }

  find(name: string): number {
    if (name === "") refuse("the name of a column is missing");
    return this.names.find(name) ?? refuse(`the column ${quoted(name)} is not declared in COLUMNS`);
  }

  /** The column that a record belongs to. A blank name continues the last one. */
  enter(name: string): number {
    if (name === "" && this.current === "") refuse("the first column has no name");
    if (name === "" || name === this.current) return this.names.size - 1;
    if (this.has(name)) refuse(`the entries of the column ${quoted(name)} must be together`);
    const column = this.names.add(name);
    if (this.areIntegers) this.marks.set(column, 1);
    this.current = name;
    return column;
  }

  mark(marker: string): void {
    if (!/^'?INT(ORG|END)'?$/i.test(marker)) {
      refuse(`the marker ${quoted(marker)} is not supported: only 'INTORG' and 'INTEND' are`);
    }
    this.areIntegers = /ORG/i.test(marker);
  }

  bound(type: string, name: string, text: string): void {
    if (type === "SC" || type === "SI") {
      refuse(`${quoted(name)} is semi-continuous, which is not supported`);
    }
    if (!/^(LO|UP|FX|FR|MI|PL|BV|LI|UI)$/.test(type)) refuse(`${quoted(type)} is not a bound type`);
    const { lower, upper } = this;
    const j = this.find(name);
    if (type === "LO" || type === "LI" || type === "FX") lower.set(j, readBound(text, name));
    if (type === "UP" || type === "UI" || type === "FX") upper.set(j, readBound(text, name));
    if (type === "FR" || type === "MI") lower.set(j, -Infinity);
    if (type === "FR" || type === "PL") upper.set(j, Infinity);
    if (type === "BV") {
      lower.set(j, 0);
      upper.set(j, 1);
    }
    if (type === "BV" || type === "LI" || type === "UI") this.marks.set(j, 1);
    if (lower.get(j) === Infinity || upper.get(j) === -Infinity) {
      refuse(`the column ${quoted(name)} cannot reach an infinite ${type} bound`);
    }
  }

  /** Whether a bound of this type would replace one that has been given. */
  isBoundGiven(type: string, name: string): boolean {
    const j = this.names.find(name);
    if (j === undefined) return false;
    const replacesLower = !/^(UP|UI|PL)$/.test(type) && this.lower.get(j) !== undefined;
    return replacesLower || (!/^(LO|LI|MI)$/.test(type) && this.upper.get(j) !== undefined);
  }

  isInteger(j: number): boolean {
    return this.marks.get(j) === 1;
  }

  isImplicitlyBinary(j: number): boolean {
    return this.isInteger(j) && this.lower.get(j) === undefined && this.upper.get(j) === undefined;
  }

  hasOnlyNegativeUpper(j: number): boolean {
    return this.lower.get(j) === undefined && (this.upper.get(j) ?? 0) < 0;
  }

  lowerOf(j: number): number {
    return this.lower.get(j) ?? (this.hasOnlyNegativeUpper(j) ? -Infinity : 0);
  }

  upperOf(j: number): number {
    return this.upper.get(j) ?? (this.isImplicitlyBinary(j) ? 1 : Infinity);
  }
}
