import { Option } from "commander";
import { describeMachine } from "../frame/machine.js";
import { print, saveResults } from "../frame/output.js";
import { DATA_FOLDER } from "../frame/paths.js";
import { type CommonFlags, positiveNumber, selected, subcommand } from "../frame/subcommand.js";
import { listInstances } from "./instances.js";
import { LARGE_FACTOR, raceLinearPrograms } from "./race.js";
import { instanceTable, summaryTable } from "./report.js";
import { type Limits, METHODS, PEERS, type SolverName } from "./solvers.js";

interface Flags extends CommonFlags, Limits {
  readonly data: string;
  readonly solvers: SolverName[];
}

/** `--quick` keeps to instances with at most this many nonzeros. */
const QUICK_NONZEROS = 2000;

export const lp = subcommand("lp", "solve the Netlib programs, alone or against HiGHS")
  .option("--data <folder>", "the folder that holds lp/reference.json", DATA_FOLDER)
  .option("--tolerance <T>", "the relative accuracy", positiveNumber, 1e-6)
  .option(
    "--time-limit <seconds>",
    `for each run; ×${LARGE_FACTOR} for the large`,
    positiveNumber,
    10,
  )
  .addOption(
    new Option("--solvers <names...>", "what to run")
      .choices([...METHODS, ...PEERS])
      .default(["halpern"]),
  )
  .action(async (flags: Flags) => {
    const { tolerance, timeLimit, solvers } = flags;
    const all = listInstances(flags.data).filter(
      ({ nonzeros }) => !flags.quick || nonzeros <= QUICK_NONZEROS,
    );
    const instances = selected(all, ({ group, name }) => `${group}/${name}`, flags);
    const runs = await raceLinearPrograms(instances, [...new Set(solvers)], {
      tolerance,
      timeLimit,
    });
    const limits = `${timeLimit} s each (${LARGE_FACTOR * timeLimit} s for the large)`;
    const command = `pnpm bench lp --time-limit ${timeLimit} --solvers ${solvers.join(" ")}`;
    const setting = `\`${command}\`, at ${tolerance.toExponential()} with ${limits}. ${describeMachine()}.`;
    print(instanceTable(runs), summaryTable(runs), setting);
    saveResults(flags.out, "lp", runs);
    const isOurs = ({ solver }: { solver: string }): boolean => !solver.startsWith("highs");
    const isFalse = runs
      .filter(isOurs)
      .some(({ verdict }) => verdict === "wrong" || verdict === "inaccurate");
    if (isFalse) process.exitCode = 1;
  });
