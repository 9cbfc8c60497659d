import type { Scanner } from "./scanner.js";

const SPELLINGS = {
  min: "minimi[sz]e|minimum|min",
  max: "maximi[sz]e|maximum|max",
  constraints: String.raw`subject\s+to|such\s+that|s\.t\.?|st\.?`,
  unsupported: String.raw`sos|general\s+constraints|gencons|pwlobj|scenario`,
  lazy: String.raw`lazy\s+constraints|user\s+cuts`,
  bounds: "bounds?",
  general: "generals?|gen|integers?|int",
  binary: "binary|binaries|bin",
  semi: "semi-continuous|semi-integer|semis?",
  end: "end",
};

export type Section = keyof typeof SPELLINGS;

const patternOf = (words: string): RegExp => new RegExp(`(?:${words})(?![^\\s:])`, "iy");
export const HEADING = patternOf(Object.values(SPELLINGS).join("|"));
const PATTERNS = Object.entries(SPELLINGS).map(
  ([section, words]) => [section as Section, patternOf(words)] as const,
);

/** How a line that starts with a keyword goes on if the keyword is really a name. */
const AFTER_NAME = /^([-+*^<>=:]|free\b)/i;

export interface Heading {
  readonly section: Section;
  readonly text: string;
}

/**
 * The heading that comes next, if any. Headings start a line. A variable or a row may be called
 * "gen" or "max" too, and is told apart by what follows it, or by being indented.
 */
export function peekHeading(
  scanner: Scanner,
  current: Section | undefined,
  isVariable: (name: string) => boolean,
): Heading | undefined {
  if (scanner.isAtEnd) return { section: "end", text: "" };
  const text = scanner.startsLine ? scanner.peek(HEADING) : undefined;
  const [section] = (text && PATTERNS.find(([, pattern]) => scanner.peek(pattern) === text)) || [];
  if (!text || !section) return undefined;
  const heading = { section, text };
  if (current === undefined) return heading;
  if (scanner.isIndented && isVariable(text)) return undefined;
  const rest = scanner.after(text.length);
  if (rest === "" || (rest === ":" && !scanner.isIndented)) return heading;
  if (section === "min" || section === "max") return undefined;
  if (section === "constraints")
    return current === "min" || current === "max" ? heading : undefined;
  return AFTER_NAME.test(rest) ? undefined : heading;
}
