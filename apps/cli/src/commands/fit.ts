import type { RegressionLoss } from "@grpda/problems";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { FitFlags } from "../fit/flags.js";
import {
  addSolvingFlags,
  examples,
  nonnegative,
  numberFlag,
  positive,
  wholeNumber,
} from "../frame/flags.js";
import { addReadingFlags, addRowFlags } from "../frame/reading-flags.js";

const LOSSES: (RegressionLoss | "median")[] = [
  "squared",
  "logistic",
  "multinomial",
  "huber",
  "quantile",
  "median",
  "hinge",
  "poisson",
  "gamma",
  "tweedie",
];

const STRENGTHS = ["lambda", "lambdaRatio", "alpha"];

function addWeight(text: string, weights: FitFlags["weight"] = []): FitFlags["weight"] {
  const equals = text.lastIndexOf("=");
  if (equals < 1) throw new InvalidArgumentError("It must be NAME=WEIGHT, such as age=0.");
  return [...weights, [text.slice(0, equals), nonnegative(text.slice(equals + 1))]];
}

function addDataFlags(command: Command): void {
  command
    .optionsGroup("The data:")
    .option("--target <name>", "the column to predict (default: the last)")
    .option("--ignore <names...>", "columns to leave out")
    .option("--categorical <names...>", "columns in which each value is a category of its own");
  addRowFlags(command, "the same as --missing drop")
    .option("--keep-totals", "fit a row that sums up the others too")
    .option("--no-derive", "read dates as text, and pool no rare texts");
}

function addModelFlags(command: Command): void {
  const fraction = numberFlag("between 0 and 1", (value) => value > 0 && value < 1);
  const loss =
    "squared by default; logistic or multinomial for a target of texts; poisson with --exposure";
  command
    .optionsGroup("The model:")
    .addOption(new Option("--loss <name>", loss).choices(LOSSES))
    .option("--quantile <Q>", "for the quantile loss (default: 0.5)", fraction)
    .option("--delta <D>", "where the Huber loss turns linear (default: from the data)", positive)
    .option(
      "--power <P>",
      "for the Tweedie loss (default: 1.5)",
      numberFlag("between 1 and 2", (value) => value > 1 && value < 2),
    )
    .option("--sample-weight <name>", "the column of each row's weight; 2 repeats a row")
    .option("--balance-classes", "weight the rows so that each class counts the same")
    .option("--offset <name>", "a column that is added to the score as it is")
    .addOption(
      new Option(
        "--exposure <name>",
        "a column, such as years at risk, that the target grows in proportion to",
      ).conflicts("offset"),
    )
    .option("--no-intercept", "fit no constant term");
}

function addPenaltyFlags(command: Command): void {
  const strength = (flags: string, description: string): Option => {
    const option = new Option(flags, description).argParser(nonnegative);
    return option.conflicts(STRENGTHS.filter((name) => name !== option.attributeName()));
  };
  const validating = (flags: string, description: string): Option =>
    new Option(flags, description).conflicts(STRENGTHS);
  const share = numberFlag("from 0 to 1", (value) => value >= 0 && value <= 1);
  command
    .optionsGroup("The penalty:")
    .addOption(strength("--lambda <L>", "its strength, beside the summed loss"))
    .addOption(strength("--lambda-ratio <R>", "lambda over the least that keeps no feature"))
    .addOption(strength("--alpha <A>", "lambda over the number of rows, as in scikit-learn"))
    .option("--l1-ratio <R>", "1 is the lasso (default), 0 ridge, between the elastic net", share)
    .option("--weight <name=W...>", "a factor on a column's penalty; 0 frees it", addWeight)
    .option("--group <a,b,c...>", "columns that enter the model together")
    .option("--group-classes", "multinomial: keep or drop a feature for all classes")
    .option("--nonnegative", "allow no negative coefficient")
    .option("--no-standardize", "penalise coefficients in the units of the data")
    .optionsGroup("Cross-validation (when no strength is given):")
    .addOption(validating("--folds <K>", "the number of folds").argParser(wholeNumber(2)))
    .addOption(validating("--seed <N>", "for dealing rows into folds").argParser(wholeNumber(0)))
    .option("--fold-column <name>", "rows with one value of this column share a fold")
    .addOption(
      validating(
        "--forward",
        "predict later rows from earlier ones, by the first column of dates or else in file order",
      ),
    )
    .addOption(validating("--time-column <name>", "the same as --forward, by this column"))
    .addOption(validating("--one-standard-error", "take the sparsest model near the best"));
}

export function addFitCommand(program: Command): void {
  const command = program
    .command("fit")
    .summary("fit a sparse regression or classifier to a table")
    .description(
      "Fit a linear model that keeps only the features that matter. Unless it is given, the strength of the penalty is chosen by cross-validation.",
    )
    .argument("<file>", "a table, .xlsx, LIBSVM, Matrix Market or .npy; - for standard input");
  addDataFlags(command);
  addModelFlags(command);
  addPenaltyFlags(command);
  addSolvingFlags(
    command,
    "the path and the validation curve, or the coefficients and the convergence",
  );
  command.option("--out <model.json>", "save the model, for grpda predict");
  addReadingFlags(command, ["table", "libsvm", "mtx", "npy"])
    .addHelpText(
      "after",
      examples([
        ["grpda fit examples/houses.csv --target price", "a lasso, cross-validated"],
        [
          "grpda fit examples/houses.csv --target price --loss median --lambda-ratio 0.05",
          "a fit that outliers cannot pull, at a given strength",
        ],
        ["grpda fit examples/houses.csv --target district", "a classifier of several classes"],
        [
          "grpda fit examples/customers.csv --target left --out model.json --plot path.svg",
          "a classifier, saved and drawn",
        ],
      ]),
    )
    .action(async (file: string, flags: FitFlags) => {
      const { runFit } = await import("../fit/run.js");
      await runFit(file, flags);
    });
}
