import { describeMachine } from "../frame/machine.js";
import { print, progress, saveResults } from "../frame/output.js";
import {
  type CommonFlags,
  positiveInteger,
  positiveNumber,
  seed,
  selected,
  subcommand,
} from "../frame/subcommand.js";
import { formatCount, formatSeconds, table } from "../frame/table.js";
import type { InstanceOptions } from "../instances/options.js";
import { instanceLabel } from "../paper/tables.js";
import { CASES, type Case, VARIANTS } from "./cases.js";
import { type Measurement, measure } from "./measure.js";
import { checkMethodsExist } from "./profile.js";

interface Flags extends CommonFlags, InstanceOptions {
  readonly timeLimit: number;
}

type Row = Omit<Case, "prepare"> & Measurement & { readonly solver: string };

const NOTES = `Games run to a gap of 1e-10, and LASSO to a certified relative gap of 1e-9; the gap shown is
recomputed from the answer. The paper's LASSO counts are to a known F* + 1e-8, uncertified. A product
on a working set counts as one. Checking and polishing are shares of the time, by sampling.`;

const HEADER = [
  ...["Problem", "Solver", "Status", "Gap", "Iterations", "Target", "Paper's best"],
  ...["Products", "Time", "Checking", "Polishing"],
];

function cells(row: Row, isPapers: boolean): string[] {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const isCompared = isPapers && row.solver === "default";
  const isMet = row.status === "optimal" && row.iterations <= row.target;
  return [
    `${row.family} ${instanceLabel(row.instance)}`,
    row.solver,
    row.status,
    row.gap.toExponential(1),
    formatCount(row.iterations),
    isCompared ? `${isMet ? "met" : "MISSED"}: ${formatCount(row.target)}` : "",
    isCompared ? (row.published ? formatCount(row.published) : "—") : "",
    formatCount(row.products),
    formatSeconds(row.seconds),
    percent(row.checking),
    percent(row.polishing),
  ];
}

/** For the manual: without the project's own targets. */
export function defaultsTable(results: readonly Row[]): string {
  const header = HEADER.filter((title) => !["Target", "Gap"].includes(title));
  const kept = (row: Row): string[] =>
    cells(row, true).filter((_, k) => header.includes(HEADER[k]));
  return table(header, results.map(kept));
}

function run(flags: Flags): void {
  checkMethodsExist();
  const { seed, scale, rows, columns, timeLimit } = flags;
  const solvers = flags.quick ? ["default"] : Object.keys(VARIANTS);
  const entries = CASES.flatMap((problem) => solvers.map((solver) => ({ ...problem, solver })));
  const nameOf = (entry: (typeof entries)[number]): string =>
    `${entry.family}/${entry.instance}/${entry.solver}`;
  const results = selected(entries, nameOf, flags).map((entry, k, all): Row => {
    progress(`[${k + 1}/${all.length}] ${nameOf(entry)}`);
    const { prepare, ...labels } = entry;
    const solve = prepare({ seed, scale, rows, columns });
    const variant = { ...VARIANTS[entry.solver], timeLimit };
    return { ...labels, ...measure(() => solve(variant), entry.accuracy) };
  });
  const isPapers = [seed, scale, rows, columns].every((flag) => flag === undefined);
  const body = results.map((row) => cells(row, isPapers));
  print(table(HEADER, body));
  print(NOTES, `Measured on: ${describeMachine()}.`);
  saveResults(flags.out, "defaults", results);
  if (results.some(({ status }) => status === "WRONG")) process.exitCode = 1;
}

export const defaults = subcommand("defaults", "the default solver on the paper's problems")
  .option("--seed <number>", "another seed than the paper's", seed)
  .option("--scale <factor>", "multiply the paper's rows and columns", positiveNumber)
  .option("--rows <count>", "the rows of every matrix", positiveInteger)
  .option("--columns <count>", "the columns of every matrix", positiveInteger)
  .option("--time-limit <seconds>", "for each solve", positiveNumber, 60)
  .action(run);
