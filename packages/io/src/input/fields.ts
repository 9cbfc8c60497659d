import { parseDecimal } from "./number.js";
import { quoted, refuse } from "./refuse.js";

const SPACE = 32;

/** A cursor over the fields of a line, which white space separates. It makes no strings. */
export class Fields {
  text = "";
  line = 0;
  start = 0;
  end = 0;

  /** Moves to the next line of the file. */
  load(text: string): void {
    this.text = text;
    this.line++;
    this.end = 0;
  }

  /** Moves to the next field, if there is one. */
  next(): boolean {
    const { text } = this;
    let at = this.end;
    while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
    this.start = at;
    while (at < text.length && text.charCodeAt(at) > SPACE) at++;
    this.end = at;
    return at > this.start;
  }

  startsWith(prefix: string): boolean {
    return this.text.startsWith(prefix, this.start);
  }

  /** The field, or a part of it, as a finite number. */
  number(what: string, start = this.start, end = this.end): number {
    const value = parseDecimal(this.text, start, end);
    return Number.isFinite(value) ? value : this.refuse(`${what}, a finite number`);
  }

  /** The field, or its first part, as a whole number within bounds. */
  whole(what: string, least: number, most: number, end = this.end): number {
    const value = parseDecimal(this.text, this.start, end);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.POSITIVE_INFINITY ? `${least} up` : `${least} to ${most}`;
    return this.refuse(`${what}, a whole number from ${range}`);
  }

  refuse(expected: string): never {
    const field = this.text.slice(this.start, this.end);
    const found = field === "" ? "the end of the line" : quoted(field);
    return refuse(`line ${this.line}: expected ${expected}, but found ${found}`);
  }
}
