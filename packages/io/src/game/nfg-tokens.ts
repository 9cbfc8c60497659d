import { parseDecimal } from "../input/number.js";
import { quoted, refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";

interface Token {
  text: string;
  line: number;
  isLabel: boolean;
}

/** Braces, labels in quotes, which may span lines, and bare words. Commas are white space. */
export function* tokensOf(lines: Iterable<string>): Generator<Token> {
  const outside = /[{}"]|[^\s{}",]+/g;
  const inside = /\\["\\]|"|\\|[^"\\]+/g;
  let label: Token | undefined;
  let line = 0;
  for (const text of lines) {
    line++;
    for (let at = 0; at < text.length; ) {
      const pattern = label ? inside : outside;
      pattern.lastIndex = at;
      const piece = pattern.exec(text)?.[0];
      if (piece === undefined) break;
      at = pattern.lastIndex;
      if (piece === '"') {
        if (label) yield label;
        label = label ? undefined : { text: "", line, isLabel: true };
      } else if (label) label.text += piece[0] === "\\" ? piece.at(-1) : piece;
      else yield { text: piece, line, isLabel: false };
    }
    if (!label) continue;
    label.text += "\n";
    checkLimit(label.text.length, limits.lineLength, `line ${label.line}: the length of a label`);
  }
  if (label) refuse(`line ${label.line}: a quote is opened and never closed`);
}

/** Reads tokens with one of lookahead. */
export class TokenReader {
  private readonly tokens: Iterator<Token>;
  next: Token | undefined;

  constructor(tokens: Iterator<Token>) {
    this.tokens = tokens;
    this.advance();
  }

  private advance(): void {
    this.next = this.tokens.next().value;
  }

  refuse(expected: string): never {
    if (!this.next) refuse(`expected ${expected}, but the file ends`);
    return refuse(
      `line ${this.next.line}: expected ${expected}, but found ${quoted(this.next.text)}`,
    );
  }

  isAt(...words: string[]): boolean {
    return this.next?.isLabel === false && words.includes(this.next.text);
  }

  expect(...words: string[]): void {
    if (!this.isAt(...words)) this.refuse(words.join(" or "));
    this.advance();
  }

  label(what: string): string {
    const text = this.next?.isLabel ? this.next.text : this.refuse(`${what}, in quotes`);
    this.advance();
    return text;
  }

  /** A decimal or a fraction. */
  number(what: string, isValid: (value: number) => boolean = Number.isFinite): number {
    const text = this.next?.isLabel === false ? this.next.text : "";
    const slash = text.indexOf("/");
    const value =
      slash < 0 ? parseDecimal(text) : parseDecimal(text, 0, slash) / parseDecimal(text, slash + 1);
    if (!isValid(value)) this.refuse(what);
    this.advance();
    return value;
  }

  /** `{ item item … }` */
  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    this.expect("{");
    while (!this.isAt("}")) {
      if (items.push(readItem()) <= limits.names) continue;
      checkLimit(items.length, limits.names, `line ${this.next?.line}: the length of a list`);
    }
    this.advance();
    return items;
  }
}
