import { checkChoice, checkOptionNames } from "@grpda/linalg/internal";
import type { Input } from "../input/bytes.js";
import { lines } from "../input/text.js";
import type { ProgramModel } from "../mps/model.js";
import { readSections } from "../mps/read-mps.js";
import { type LpOptions, readStatements } from "./read-lp.js";

export interface ProgramOptions extends LpOptions {
  /** The LP format, or one of the two layouts of MPS. By default it is told from the contents. */
  format?: "lp" | "fixed" | "free";
  /** Refuse a quadratic objective, with its line. Default false. */
  linear?: boolean;
}

/**
 * Reads a program in the LP, MPS or QPS format, whichever the contents show. The result has a `Q`
 * only if the objective is quadratic.
 *
 * @example
 * const program = readProgram(bytes);
 */
export function readProgram(input: Input, options: ProgramOptions = {}): ProgramModel {
  checkOptionNames(options, ["format", "encoding", "linear"]);
  const { format, encoding, linear = false } = options;
  checkChoice(linear, "linear", [true, false]);
  checkChoice(format, "format", ["lp", "fixed", "free"]);
  if (format === "lp" || (!format && isLp(input, encoding)))
    return readStatements(input, encoding, !linear);
  return readSections(input, { format, encoding }, !linear);
}

/** The first line of an MPS file is a comment or a heading of its own. */
function isLp(input: Input, encoding: string | undefined): boolean {
  for (const line of lines(input, { encoding })) {
    if (/\S/.test(line)) return /^\s*(\\|\/[*/]|m(in|ax)|s(ubject|uch|\.?t\b))/i.test(line);
  }
  return false;
}
