import { type Command, Option } from "commander";
import { addSolvingFlags, examples } from "../frame/flags.js";
import type { LpFlags, ProgramKind } from "../lp/flags.js";

export function addProgramCommands(program: Command): void {
  addProgramCommand(program.command("lp"), "linear", "MPS").addHelpText(
    "after",
    examples([
      ["grpda lp examples/bakery.mps", "a production plan, and what each resource is worth"],
      ["grpda lp examples/diet.lp", "a program written by hand"],
      ["grpda lp model.mps.gz --time-limit 60 --out plan.csv", "a large model"],
      ["grpda lp schedule.mps --relax --json", "the relaxation of an integer model"],
    ]),
  );
  addProgramCommand(program.command("qp"), "quadratic", "QPS").addHelpText(
    "after",
    examples([
      ["grpda qp examples/portfolio.lp", "the least variance for a given return"],
      ["grpda qp model.qps.gz --tolerance 1e-9 --json", "more digits, for a program"],
    ]),
  );
}

function addProgramCommand(command: Command, kind: ProgramKind, format: string): Command {
  command
    .summary(`solve a ${kind} program from an LP or ${format} file`)
    .description(
      `Solve a ${kind === "linear" ? kind : "convex quadratic"} program, or prove it infeasible or unbounded. Prints values, reduced costs and duals by name.`,
    )
    .argument(
      "<file>",
      `in the CPLEX LP or the ${format} format, gzipped or not; - for standard input`,
    )
    .optionsGroup("Model:")
    .addOption(new Option("--maximize", "whatever the file says").conflicts("minimize"))
    .option("--minimize", "whatever the file says")
    .option("--relax", "treat integer columns as continuous")
    .option("--no-presolve", "iterate on every row and column")
    .addOption(
      new Option(
        "--format <name>",
        `detected by default; fixed and free are layouts of ${format}`,
      ).choices(["lp", "fixed", "free"]),
    )
    .option("--encoding <name>", "such as windows-1251 or shift_jis");
  return addSolvingFlags(command)
    .option("--all", "list every row and column, however many")
    .option("--out <file.csv>", "save every row and column")
    .action(async (file: string, flags: LpFlags) => {
      const { runProgram } = await import("../lp/run.js");
      await runProgram(kind, file, flags);
    });
}
