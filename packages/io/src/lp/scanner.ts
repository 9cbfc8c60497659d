import { quoted, refuse } from "../input/refuse.js";

/** Typeset operators, as text pasted from a document has them. */
const TYPESET: Record<string, string> = {
  "≤": "<=",
  "≥": ">=",
  "−": "-",
  "–": "-",
  "×": "*",
  "²": "^2",
};

/** Walks through the text of an LP file. It always stands at a word, past spaces and comments. */
export class Scanner {
  /** The line of the word that comes next. */
  line = 0;
  /** The line of the word that was taken last. */
  lastLine = 0;
  isAtEnd = false;
  /** Whether the next word touches the last. */
  isTouching = false;
  private text = "";
  private at = 0;
  private readonly lines: Iterator<string>;
  private readonly onComment: (comment: string) => void;

  constructor(lines: Iterator<string>, onComment: (comment: string) => void) {
    this.lines = lines;
    this.onComment = onComment;
    this.skipSpace();
  }

  get startsLine(): boolean {
    return this.isAtEnd || this.line > this.lastLine;
  }

  get isIndented(): boolean {
    return this.at > 0;
  }

  /** The text that a sticky pattern matches here, within the line. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  /** What follows the next `length` characters on this line. */
  after(length: number): string {
    return this.text.slice(this.at + length).trim();
  }

  take(pattern: RegExp): string | undefined {
    const word = this.peek(pattern);
    if (word !== undefined) this.skip(word.length);
    return word;
  }

  skip(length: number): void {
    const end = this.at + length;
    this.at = end;
    this.lastLine = this.line;
    this.skipSpace();
    this.isTouching = this.at === end && !this.startsLine;
  }

  fail(message: string, line = this.line): never {
    return refuse(`line ${line}: ${message}`);
  }

  /** Fails on the next word. If that starts a line, it is the last line that broke off. */
  expected(what: string): never {
    if (this.startsLine && this.lastLine > 0)
      this.fail(`${what} is missing at the end`, this.lastLine);
    return this.fail(`expected ${what}, but found ${this.found()}`);
  }

  found(): string {
    return quoted(this.peek(/\S+/y) ?? "");
  }

  private skipSpace(): void {
    for (;;) {
      this.at += this.peek(SPACE)?.length ?? 0;
      if (this.at < this.text.length) return;
      const { done, value } = this.lines.next();
      this.isAtEnd = done === true;
      if (done) return;
      this.line++;
      const start = value.indexOf("\\");
      if (start >= 0) this.onComment(value.slice(start + 1));
      this.text = (start < 0 ? value : value.slice(0, start)).replace(
        /[≤≥−–×²]/g,
        (sign) => TYPESET[sign],
      );
      this.at = 0;
    }
  }
}

const SPACE = /\s+/y;
