import { Option } from "commander";
import { progress, saveResults } from "../frame/output.js";
import { type CommonFlags, positiveNumber, selected, subcommand } from "../frame/subcommand.js";
import { EXPERIMENTS, type Experiment } from "./experiments.js";
import { report } from "./report.js";
import { reproduce } from "./reproduce.js";

interface Flags extends CommonFlags {
  readonly docs?: boolean;
  readonly firstStep?: number;
}

/** Games (i) and (ii) and LASSO (i), to the looser tolerance. */
const QUICK = EXPERIMENTS.filter(({ instance }) => ["i", "ii"].includes(instance)).map(
  (experiment) => ({ ...experiment, tolerances: experiment.tolerances.slice(0, 1) }),
);

function nameOf({ family, instance, method }: Experiment): string {
  return `${family}/${instance}/${method}`;
}

export const paper = subcommand("paper", "reproduce the paper's Tables 1 and 2 and their figures")
  .option("--first-step <factor>", "multiply the linesearch's first step τ₀", positiveNumber)
  .addOption(
    new Option("--docs", "also rewrite the tables and figures of docs/paper.md").conflicts([
      "quick",
      "filter",
      "firstStep",
    ]),
  )
  .action(async (flags: Flags) => {
    const experiments = selected(flags.quick ? QUICK : EXPERIMENTS, nameOf, flags);
    const runs = experiments.map((experiment, k) => {
      progress(`[${k + 1}/${experiments.length}] ${nameOf(experiment)}`);
      return reproduce(experiment, flags.firstStep);
    });
    saveResults(flags.out, "paper", runs);
    await report(runs, flags);
  });
