import { quoted, refuse } from "../input/refuse.js";
import { checkRoomFor } from "./entries.js";
import { readBound } from "./fields.js";

/** A column of the file. Its bounds are undefined until the file gives them. */
export interface Column {
  readonly name: string;
  readonly index: number;
  cost: number;
  isInteger: boolean;
  lower: number | undefined;
  upper: number | undefined;
}

/** What the sections COLUMNS and BOUNDS say, apart from the matrix. */
export class Columns {
  readonly list: Column[] = [];
  private readonly byName = new Map<string, Column>();
  private areIntegers = false;

  has(name: string): boolean {
    return this.byName.has(name);
  }

  find(name: string): Column {
    if (name === "") refuse("the name of a column is missing");
    return this.byName.get(name) ?? refuse(`the column ${quoted(name)} is not declared in COLUMNS`);
  }

  /** The column that a record belongs to. A blank name continues the last one. */
  enter(name: string): Column {
    const last = this.list.at(-1);
    if (last && (name === "" || name === last.name)) return last;
    if (name === "") refuse("the first column has no name");
    if (this.has(name)) refuse(`the entries of the column ${quoted(name)} must be together`);
    checkRoomFor("columns", this.byName);
    const [index, isInteger] = [this.list.length, this.areIntegers];
    const column = { name, index, cost: 0, isInteger, lower: undefined, upper: undefined };
    this.list.push(column);
    this.byName.set(name, column);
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
    const column = this.find(name);
    if (type === "LO" || type === "LI" || type === "FX") column.lower = readBound(text, name);
    if (type === "UP" || type === "UI" || type === "FX") column.upper = readBound(text, name);
    if (type === "FR" || type === "MI") column.lower = -Infinity;
    if (type === "FR" || type === "PL") column.upper = Infinity;
    if (type === "BV") [column.lower, column.upper] = [0, 1];
    if (type === "BV" || type === "LI" || type === "UI") column.isInteger = true;
    if (column.lower === Infinity || column.upper === -Infinity) {
      refuse(`the column ${quoted(name)} cannot reach an infinite ${type} bound`);
    }
  }
}

export function isImplicitlyBinary({ isInteger, lower, upper }: Column): boolean {
  return isInteger && lower === undefined && upper === undefined;
}

export function hasOnlyNegativeUpper({ lower, upper = 0 }: Column): boolean {
  return lower === undefined && upper < 0;
}

export function lowerOf(column: Column): number {
  return column.lower ?? (hasOnlyNegativeUpper(column) ? -Infinity : 0);
}

export function upperOf(column: Column): number {
  return column.upper ?? (isImplicitlyBinary(column) ? 1 : Infinity);
}
