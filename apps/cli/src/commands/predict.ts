import type { Command } from "commander";
import { examples } from "../frame/flags.js";
import { addReadingFlags, addRowFlags } from "../frame/reading-flags.js";
import type { PredictFlags } from "../predict/flags.js";

export function addPredictCommand(program: Command): void {
  const command = program
    .command("predict")
    .summary("apply a saved model to new rows")
    .description(
      "Print a prediction for each row of a file, as CSV. Columns are matched by name, in any order.",
    )
    .argument("<model>", "a model saved by grpda fit --out")
    .argument("<file>", "a table, .xlsx, LIBSVM, Matrix Market or .npy; - for standard input")
    .option("--out <file.csv>", "write the CSV to a file")
    .option("--json", "print the predictions as one JSON object");
  addRowFlags(command, "leave out rows that cannot be read, and print each row's line");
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
