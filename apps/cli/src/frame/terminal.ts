/** Control characters, and the marks that reorder or break the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{Emoji_Presentation}]/gu;
const DIGITS = 6;

const escapeCharacter = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text that a terminal shows and does not obey: control characters become \u escapes. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escapeCharacter);

/** Writes lines to standard output. They may hold the user's text. */
export function print(lines: string[]): void {
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}

/** Tells the user of something done on their behalf, on standard error. */
export function note(message: string): void {
  process.stderr.write(`Note: ${printable(message)}\n`);
}

/** JSON with typed arrays as arrays, and safe on a terminal. NaN and ±Infinity become null. */
export function toJson(value: unknown): string {
  const plain = (_: string, entry: unknown): unknown =>
    ArrayBuffer.isView(entry) ? Array.from(entry as Float64Array) : entry;
  return `${printable(JSON.stringify(value, plain))}\n`;
}

/** A number for a person: at most `digits` significant digits, and no trailing zeros. */
export function formatNumber(value: number, digits = DIGITS): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isExtreme = size !== 0 && (size < 1e-4 || size >= 1e12);
  return isExtreme ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** An optimal value, with more digits than usual where its duality gap vouches for them. */
export function formatOptimum(value: number, gap: number, mostDigits: number): string {
  const certain = Math.floor(Math.log10(Math.abs(value) / gap)) || 0;
  return formatNumber(value, Math.min(Math.max(certain, DIGITS), mostDigits));
}

/** "1 row", "1,200 rows". */
export function counted(count: number, noun: string): string {
  // toLocaleString would load the locale data, which takes longer than a small job does.
  const grouped = String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${grouped} ${noun}${count === 1 ? "" : "s"}`;
}

const widthOf = (text: string): number =>
  [...text.replace(/\p{M}/gu, "").replace(DOUBLE_WIDTH, "..")].length;

/** Rows of cells as indented, aligned lines: the first column to the left, the others right. */
export function aligned(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [j, cell] of row.entries()) widths[j] = Math.max(widths[j] ?? 0, widthOf(cell));
  }
  const pad = (cell: string, j: number): string => {
    const padding = " ".repeat(widths[j] - widthOf(cell));
    return j === 0 ? cell + padding : padding + cell;
  };
  return cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}
