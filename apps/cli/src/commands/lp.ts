import { type Command, Option } from "commander";
import { addSolvingFlags, examples, type SolvingFlags } from "../frame/flags.js";

export interface LpFlags extends SolvingFlags {
  relax?: boolean;
  presolve: boolean;
  all?: boolean;
  out?: string;
  format?: "fixed" | "free";
  encoding?: string;
}

export function addLpCommand(program: Command): void {
  const command = program
    .command("lp")
    .summary("solve a linear program from an MPS file")
    .description(
      "Solve a linear program, or prove it infeasible or unbounded. Prints values, reduced costs and duals by name. The default method is halpern.",
    )
    .argument("<file>", "an MPS file, fixed or free, gzipped or not; - for standard input")
    .optionsGroup("Model:")
    .option("--relax", "treat integer columns as continuous")
    .option("--no-presolve", "iterate on every row and column")
    .addOption(new Option("--format <name>", "detected by default").choices(["fixed", "free"]))
    .option("--encoding <name>", "such as windows-1251 or shift_jis");
  addSolvingFlags(command)
    .option("--all", "list every row and column, however many")
    .option("--out <file.csv>", "save every row and column")
    .addHelpText(
      "after",
      examples([
        ["grpda lp examples/bakery.mps", "a production plan, and what each resource is worth"],
        ["grpda lp model.mps.gz --time-limit 60 --out plan.csv", "a large model"],
        ["grpda lp schedule.mps --relax --json", "the relaxation of an integer model"],
      ]),
    )
    .action(async (file: string, flags: LpFlags) => {
      const { runLp } = await import("../lp/run.js");
      await runLp(file, flags);
    });
}
