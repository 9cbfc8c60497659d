import type { Command } from "commander";
import { examples } from "../frame/flags.js";
import { addReadingFlags, type ReadingFlags } from "../frame/reading-flags.js";

export interface PredictFlags extends ReadingFlags {
  dropMissing?: boolean;
  json?: boolean;
  out?: string;
}

export function addPredictCommand(program: Command): void {
  const command = program
    .command("predict")
    .summary("apply a saved model to new rows")
    .description(
      "Print a prediction for each row of a file, as CSV. Columns are matched by name, in any order.",
    )
    .argument("<model>", "a model saved by grpda fit --out")
    .argument("<file>", "a table, LIBSVM, Matrix Market or .npy; - for standard input")
    .option("--drop-missing", "leave out rows that cannot be read, and print each row's line")
    .option("--out <file.csv>", "write the CSV to a file")
    .option("--json", "print the predictions as one JSON object");
  addReadingFlags(command, ["table", "libsvm", "mtx", "npy"])
    .addHelpText(
      "after",
      examples([
        ["grpda fit examples/houses.csv --target price --out model.json", "first save a model"],
        ["grpda predict model.json examples/new-houses.csv", "then price other houses"],
      ]),
    )
    .action(async (model: string, file: string, flags: PredictFlags) => {
      const { runPredict } = await import("../predict/run.js");
      await runPredict(model, file, flags);
    });
}
