import type { Progress, SolvedBy, Status, Summary } from "@grpda/core";
import type { LinearProgramResult } from "@grpda/problems";
import { counted, formatNumber } from "./format.js";

/** How a job ended, in words. */
export interface Verdict {
  isCertified: boolean;
  headline: string;
  detail: string;
}

/** A summary, or the totals of several solves. */
export type Outcome = Pick<Summary, "status" | "iterations" | "seconds" | "backend"> &
  Partial<Pick<Summary, "gap" | "threshold" | "solvedBy">> &
  Partial<Pick<LinearProgramResult, "exact">>;

export const STATUS_WORDS: Record<Status, string> = {
  optimal: "certified",
  infeasible: "infeasible",
  unbounded: "unbounded",
  "iteration-limit": "iteration limit",
  "time-limit": "time limit",
  stopped: "stopped",
  "numerical-error": "numerical error",
};

const BACKENDS = { simd: "WebAssembly SIMD", plain: "plain JavaScript" };

export function describeWork({ iterations, seconds, backend }: Omit<Outcome, "status">): string {
  const where = backend ? `, on ${BACKENDS[backend]}` : "";
  return `${counted(iterations, "iteration")} in ${formatNumber(seconds, 2)} s${where}.`;
}

function describeGap({ gap, threshold }: Pick<Outcome, "gap" | "threshold">): string {
  if (gap === undefined || threshold === undefined) return "";
  return `Duality gap ${formatNumber(gap, 2)}, where ${formatNumber(threshold, 2)} is allowed.`;
}

export const describeProgress = (progress: Progress): string =>
  `${counted(progress.iteration, "iteration")}. ${describeGap(progress)}`;

const SOLVERS: Record<SolvedBy, string> = {
  iteration: "Solved by iteration.",
  polishing: "Solved by polishing.",
  presolve: "Solved by presolve.",
  start: "Solved at the starting point.",
};

/** A program that is not exact has only met its tolerance, which certifies nothing. */
export function verdictOn(outcome: Outcome, success = "Certified optimal"): Verdict {
  const { status, solvedBy, exact = true } = outcome;
  const isOptimal = status === "optimal";
  const failure = isOptimal
    ? "Optimal to the tolerance, not certified"
    : `Not certified: ${STATUS_WORDS[status]}`;
  const isCertified = isOptimal && exact;
  const sentences = [
    describeGap(outcome),
    isOptimal && solvedBy && SOLVERS[solvedBy],
    describeWork(outcome),
  ];
  return {
    isCertified,
    headline: isCertified ? success : failure,
    detail: sentences.filter(Boolean).join(" "),
  };
}
