import type { SolveOptions } from "@grpda/core";
import { formatCount, table } from "../frame/table.js";
import type { Case, Puzzle, Trial } from "./cases.js";
import type { Library } from "./library.js";
import { VERDICTS, type Verdict } from "./recheck.js";

export interface Judged extends Omit<Case, "build"> {
  /** "left out" if the answer is not determined, and "not offered" if the library has no function for it. */
  readonly verdict: Verdict | "left out" | "not offered";
  readonly reason?: string;
  readonly iterations?: number;
}

/** An exception counts against the library, since every problem is valid. */
export function attempt(
  puzzle: Puzzle,
  library: Library,
  options: SolveOptions,
): Trial | undefined {
  try {
    return puzzle.attempt(library, options);
  } catch (error) {
    return { verdict: "error", reason: String(error) };
  }
}

export function judge(
  { build, ...identity }: Case,
  library: Library,
  options: SolveOptions,
): Judged {
  const puzzle = build();
  if (!puzzle) return { ...identity, verdict: "left out" };
  const trial = attempt(puzzle, library, options);
  if (!trial) return { ...identity, verdict: "not offered" };
  const { verdict, reason, result } = trial;
  return { ...identity, verdict, reason, iterations: result?.iterations };
}

export const isWrong = ({ verdict }: Judged): boolean =>
  verdict.startsWith("wrong") || verdict === "error";
export const wasRun = ({ verdict }: Judged): boolean =>
  verdict !== "left out" && verdict !== "not offered";

/** The count of each verdict in each group, and in all. A case may be in several groups. */
export function countsTable(
  title: string,
  cases: readonly Judged[],
  groupsOf: (one: Judged) => readonly string[],
): string {
  const row = (name: string, own: readonly Judged[]): string[] => {
    const count = (verdict: string): number => own.filter((one) => one.verdict === verdict).length;
    const run = own.filter(wasRun).length;
    const share =
      run > 0 ? `${(Math.floor((1e4 * count("solved")) / run) / 100).toFixed(2)}%` : "—";
    return [name, ...[count("left out"), run, ...VERDICTS.map(count)].map(formatCount), share];
  };
  const names = [...new Set(cases.flatMap(groupsOf))].sort();
  const rows = names.map((name) =>
    row(
      name,
      cases.filter((one) => groupsOf(one).includes(name)),
    ),
  );
  return table(
    [title, "left out", "run", ...VERDICTS, "share solved"],
    [...rows, row("All", cases)],
  );
}
