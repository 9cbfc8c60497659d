import { availableParallelism } from "node:os";
import { highsVersions } from "../frame/highs.js";
import { describeMachine } from "../frame/machine.js";
import { print, progress, save, saveResults } from "../frame/output.js";
import { DATA_FOLDER } from "../frame/paths.js";
import {
  type CommonFlags,
  positiveInteger,
  positiveNumber,
  selected,
  subcommand,
} from "../frame/subcommand.js";
import { explainStandIns } from "../instances/stand-ins.js";
import { Missing, type Rules, race } from "./race.js";
import { DENOISING, PHOTOGRAPH } from "./races/denoising.js";
import { FACTORISATION } from "./races/factorisation.js";
import { FIRST_CALLS } from "./races/first-calls.js";
import { GAMES } from "./races/games.js";
import { LARGE_PICTURES } from "./races/large-pictures.js";
import { linearPrograms } from "./races/linear-programs.js";
import { PRODUCTS } from "./races/products.js";
import { LASSO_PATH, PAPER_LASSO, SPARSE_LASSO } from "./races/regression.js";
import { SPECTRAL_MODELS, SPECTRAL_PROX } from "./races/spectra.js";
import { MEDIAN_REGRESSION, RIDGE_LOGISTIC, VALIDATION } from "./races/validation.js";
import { detailTable, problemTable, summaryTable } from "./report.js";
import { Rivals } from "./rivals/rivals.js";
import type { RaceResult, WorkResult } from "./standings.js";
import type { Context, Race, Work } from "./work.js";

function allWorks(dataFolder: string): Work[] {
  return [
    PAPER_LASSO,
    SPARSE_LASSO,
    LASSO_PATH,
    VALIDATION,
    RIDGE_LOGISTIC,
    MEDIAN_REGRESSION,
    GAMES,
    ...FIRST_CALLS,
    DENOISING,
    PHOTOGRAPH,
    LARGE_PICTURES,
    linearPrograms(dataFolder),
    PRODUCTS,
    FACTORISATION,
    SPECTRAL_PROX,
    SPECTRAL_MODELS,
  ];
}

const RULES: Rules = { timeLimit: 30, patience: 1.5, rounds: 9, budget: 5 };

interface Flags extends CommonFlags, Pick<Context, "data" | "threads"> {
  readonly timeLimit?: number;
  readonly rounds?: number;
}

async function runRace(
  { name, setUp, standIn, timeFactor = 1 }: Race,
  context: Context,
  rules: Rules,
): Promise<RaceResult> {
  try {
    const timeLimit = timeFactor * rules.timeLimit;
    return { name, finishes: await race(await setUp(context), { ...rules, timeLimit }) };
  } catch (error) {
    if (!(error instanceof Missing)) throw error;
    if (!standIn) return { name, finishes: [], skipped: error.message };
    explainStandIns(context.data);
    return runRace(standIn, context, rules);
  }
}

/** Runs the chosen races, and prints each work's table as it ends. */
async function runWorks(flags: Flags, context: Context): Promise<WorkResult[]> {
  const all = allWorks(flags.data)
    .flatMap((work) =>
      work.races.map((race) => ({ work, race, name: `${work.name}/${race.name}` })),
    )
    .filter(({ race }) => race.isQuick || !flags.quick);
  const chosen = selected(all, ({ name }) => name, flags);
  const results: WorkResult[] = [];
  for (const work of new Set(chosen.map(({ work }) => work))) {
    const { rules: own, ...labels } = work;
    const usual = { ...RULES, ...own };
    const { timeLimit = usual.timeLimit, rounds } = flags;
    const rules = { ...usual, timeLimit, ...(rounds && { rounds, budget: Infinity }) };
    const races: RaceResult[] = [];
    for (const [k, entry] of chosen.entries()) {
      if (entry.work !== work) continue;
      progress(`[${k + 1}/${chosen.length}] ${entry.name}`);
      races.push(await runRace(entry.race, context, rules));
    }
    const result = { ...labels, races };
    print(
      work.title,
      ...(work.shift === undefined ? [] : [problemTable(result)]),
      detailTable(result),
    );
    results.push(result);
  }
  return results;
}

async function run(flags: Flags): Promise<void> {
  const rivals = new Rivals();
  const { data, threads } = flags;
  const works = await runWorks(flags, { data, threads, rivals }).finally(() => rivals.close());
  const versions = [...rivals.versions, ...(await highsVersions())];
  const conditions = `Measured on: ${describeMachine()}. Threads: ${threads}. Peers: ${versions.join(", ") || "none found"}.`;
  const summary = `${summaryTable(works)}\n\n${conditions}`;
  print(summary);
  saveResults(flags.out, "peers", { threads, versions, works });
  const details = works.map((work) => `### ${work.title}\n\n${detailTable(work)}`).join("\n\n");
  save(flags.out, "peers.md", `${summary}\n\n${details}\n`);
}

export const peers = subcommand("peers", "race other solvers on the same data")
  .option("--data <folder>", "the public data sets", DATA_FOLDER)
  .option("--threads <count>", "what each side may use", positiveInteger, availableParallelism())
  .option(
    "--time-limit <seconds>",
    "for each solve (default: 30, and 3 for linear programs, 5 times that if large)",
    positiveNumber,
  )
  .option(
    "--rounds <count>",
    "timed solves of each solver (default: up to 9, fewer if slow)",
    positiveInteger,
  )
  .action(run);
