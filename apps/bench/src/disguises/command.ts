import { inspect } from "node:util";
import type { SolveOptions } from "@grpda/core";
import { InvalidArgumentError } from "commander";
import { print, progress, saveResults } from "../frame/output.js";
import { type CommonFlags, positiveInteger, seed, subcommand } from "../frame/subcommand.js";
import { vector } from "../instances/arrays.js";
import { type Case, caseOf, nameOf } from "./cases.js";
import { attempt, countsTable, isWrong, type Judged, judge, wasRun } from "./judge.js";
import { type Library, loadLibrary, OWN_LIBRARY } from "./library.js";

interface Flags extends CommonFlags {
  readonly count: number;
  readonly from: number;
  readonly seed?: number;
  readonly maxIterations?: number;
  readonly library?: string;
}

const QUICK_COUNT = 1000;
const LISTED = 40;

export const disguises = subcommand("disguises", "judge answers to small problems in disguise")
  .option("--count <N>", "how many seeds to run", positiveInteger, 24_000)
  .option("--from <seed>", "the first seed", seed, 0)
  .option("--seed <seed>", "print one case, with its answer and the solver's result", seed)
  .option("--max-iterations <N>", "the solver's limit", positiveInteger)
  .option("--library <folder>", "judge another checkout, which has been built")
  .action(async (flags: Flags) => {
    const library = flags.library ? await loadLibrary(flags.library) : OWN_LIBRARY;
    const options = { maxIterations: flags.maxIterations };
    if (flags.seed !== undefined) return showCase(caseOf(flags.seed), library, options);
    const cases = vector(flags.quick ? QUICK_COUNT : flags.count, (k) =>
      caseOf(flags.from + k),
    ).filter((one) => flags.filter?.test(nameOf(one)) ?? true);
    if (cases.length === 0)
      throw new InvalidArgumentError(`--filter matches no name, such as "${nameOf(caseOf(0))}"`);
    const judged = cases.map((one, k) => {
      if (k % 1000 === 0) progress(`[${k}/${cases.length}] ${nameOf(one)}`);
      return judge(one, library, options);
    });
    report(judged);
    saveResults(flags.out, "disguises", judged.filter(isMiss));
    if (judged.some(isWrong)) process.exitCode = 1;
  });

const isMiss = (one: Judged): boolean => wasRun(one) && one.verdict !== "solved";

function report(judged: readonly Judged[]): void {
  const misses = judged.filter(isMiss).sort((a, b) => Number(isWrong(b)) - Number(isWrong(a)));
  const lines = misses
    .slice(0, LISTED)
    .map((one) => `--seed ${one.seed} (${nameOf(one)}) ${one.verdict}: ${one.reason}`);
  if (misses.length > 0) print(lines.join("\n"));
  print(
    countsTable("Family", judged, ({ family }) => [family]),
    countsTable("Disguise", judged, ({ disguises: own }) =>
      own.length === 0
        ? ["plain"]
        : own.map((name) => (own.length > 1 ? `${name}, combined` : name)),
    ),
  );
}

function showCase(one: Case, library: Library, options: SolveOptions): void {
  const puzzle = one.build();
  const show = (value: unknown): string =>
    inspect(value, { depth: 5, breakLength: 160, compact: 3 });
  print(nameOf(one));
  if (!puzzle) print("Left out: double precision does not determine its answer.");
  else
    print(
      ...[puzzle.problem, { answer: puzzle.answer }, attempt(puzzle, library, options)].map(show),
    );
}
