import type { SolvingFlags } from "../frame/flags.js";
import type { ReadingFlags } from "../frame/reading-flags.js";

export interface GameFlags extends SolvingFlags, ReadingFlags {
  ignore?: string[];
  keepTotals?: boolean;
}
