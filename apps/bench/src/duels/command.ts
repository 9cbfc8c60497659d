import type { Command } from "commander";
import { describeMachine } from "../frame/machine.js";
import { print, progress, saveResults } from "../frame/output.js";
import {
  type CommonFlags,
  positiveInteger,
  positiveNumber,
  selected,
  subcommand,
} from "../frame/subcommand.js";
import { type Contest, type Duel, duel } from "./duel.js";
import { describeAccount, duelTable, summary } from "./report.js";

export interface Entry {
  readonly name: string;
  /** Whether `--quick` runs it. */
  readonly isQuick: boolean;
  setUp(): Contest;
}

/** A list of problems on which we meet one peer. */
export interface Series<OwnFlags> {
  readonly name: string;
  readonly description: string;
  readonly peer?: string;
  /** The seconds by which times are shifted in their geometric mean. */
  readonly shift: number;
  entries(flags: OwnFlags): readonly Entry[];
}

interface Flags extends CommonFlags {
  readonly timeLimit: number;
  readonly rounds: number;
  readonly polish: boolean;
  readonly alone?: boolean;
  readonly warm?: boolean;
  readonly processorTime?: boolean;
}

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function run<OwnFlags>(series: Series<OwnFlags>, flags: Flags & OwnFlags): Promise<void> {
  const all = series.entries(flags).filter(({ isQuick }) => isQuick || !flags.quick);
  const entries = selected(all, ({ name }) => name, flags);
  const peer = flags.alone ? undefined : series.peer;
  const conditions = {
    timeLimit: flags.timeLimit,
    rounds: flags.rounds,
    options: flags.polish ? {} : { polish: false },
    hasPeer: peer !== undefined,
    clock: flags.processorTime ? processorSeconds : (): number => performance.now() / 1000,
  };
  for (const { name, setUp } of flags.warm ? entries : []) {
    progress(`Warming up on ${name}`);
    await duel(name, setUp(), conditions);
  }
  const duels: Duel[] = [];
  for (const { name, setUp } of entries) {
    const one = await duel(name, setUp(), conditions);
    duels.push(one);
    progress(
      `[${duels.length}/${entries.length}] ${name}: ${describeAccount(one.account)}, ${one.account.iterations} iterations`,
    );
  }
  const [rows, totals] = [duelTable(duels, peer), summary(duels, peer, series.shift)];
  const setting = `${flags.timeLimit} s for each solve. ${describeMachine()}.`;
  print(rows, totals, setting);
  saveResults(flags.out, series.name, duels);
  if (duels.some(({ isWrong }) => isWrong)) process.exitCode = 1;
}

/** The command of a series, to which the caller adds its own flags. */
export function seriesCommand<OwnFlags>(series: Series<OwnFlags>): Command {
  return subcommand(series.name, series.description)
    .option("--time-limit <seconds>", "for each solve", positiveNumber, 10)
    .option("--rounds <count>", "the most timed solves of each solver", positiveInteger, 5)
    .option("--no-polish", "leave the work to the iteration alone")
    .option("--alone", "run no peer")
    .option(
      "--warm",
      "run all the races once before timing them, so that both solvers are compiled",
    )
    .option("--processor-time", "time by the processor, which a busy machine disturbs less")
    .action((flags: Flags & OwnFlags) => run(series, flags));
}
