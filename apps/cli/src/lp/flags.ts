import type { SolvingFlags } from "../frame/flags.js";

export interface LpFlags extends SolvingFlags {
  maximize?: boolean;
  minimize?: boolean;
  relax?: boolean;
  presolve: boolean;
  all?: boolean;
  out?: string;
  format?: "lp" | "fixed" | "free";
  encoding?: string;
}

export type ProgramKind = "linear" | "quadratic";
