import type { SolveOptions } from "@grpda/core";
import { solverOptions } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { checkChoice, checkNumber } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { LOSS_NAMES, LOSSES, type RegressionLoss } from "./losses/table.js";

/** The loss and the penalty, and the solver's options. */
export interface RegressionOptions extends SolveOptions {
  /** Default "squared". */
  readonly loss?: RegressionLoss;
  /** For the quantile loss: in (0, 1). Default 0.5, the median. */
  readonly quantile?: number;
  /** For the Huber loss: where it turns linear. Default 1.345 robust standard deviations of the residuals. */
  readonly delta?: number;
  /** For the Tweedie loss: between 1, which is Poisson's, and 2, which is the gamma loss. Default 1.5. */
  readonly power?: number;
  /** A factor on the loss of each row. 2 repeats a row, and 0 leaves it out. Default 1. */
  readonly sampleWeights?: ArrayLike<number>;
  /** For a classifier: scales the rows' weights so that every class has the same total. Default false. */
  readonly balanceClasses?: boolean;
  /** A known part of each row's predictor, such as the logarithm of an exposure. Default 0. */
  readonly offset?: ArrayLike<number>;
  /** The share of ℓ1 in the elastic net: 1, the default, is the lasso and 0 is ridge. */
  readonly l1Ratio?: number;
  /** A factor on the penalty of each column. 0 leaves a column unpenalised. Default 1. */
  readonly weights?: ArrayLike<number>;
  /** A label for each column. Columns with the same label enter the model together. */
  readonly groups?: ArrayLike<number | string>;
  /** For the multinomial loss: a column enters the model for all classes together. Default false. */
  readonly groupClasses?: boolean;
  /** Any convex function of the standardised coefficients, in place of the elastic net and its options. */
  readonly penalty?: ConvexFunction;
  /** Keeps every coefficient, but not the intercept, at 0 or above. Default false. */
  readonly nonnegative?: boolean;
  /** Whether to fit an unpenalised intercept. Default true. */
  readonly intercept?: boolean;
  /** Whether to penalise each coefficient times its column's standard deviation. Default true. */
  readonly standardize?: boolean;
}

const SWITCHES = [
  "nonnegative",
  "intercept",
  "standardize",
  "balanceClasses",
  "groupClasses",
] as const;
const NAMES = [
  ...["loss", "quantile", "delta", "power", "sampleWeights", "offset"],
  ...["l1Ratio", "weights", "groups", "penalty"],
];

/**
 * Checks the options that need no data, and returns the solver's share of them.
 *
 * @param ownNames The further options that the caller takes, and checks itself.
 */
export function checkRegressionOptions(
  options: RegressionOptions,
  ownNames: readonly string[],
): SolveOptions {
  const solver = solverOptions(options, [...ownNames, ...NAMES, ...SWITCHES]);
  checkChoice(options.loss, "loss", LOSS_NAMES);
  checkNumber(options.l1Ratio, "l1Ratio", "from 0 to 1", (v) => v >= 0 && v <= 1);
  for (const name of SWITCHES) checkChoice(options[name], name, [true, false]);
  for (const loss of LOSS_NAMES) {
    const { parameter } = LOSSES[loss];
    if (!parameter) continue;
    const [low, high] = parameter.range;
    const range = high < Infinity ? `in (${low}, ${high})` : `finite and above ${low}`;
    checkNumber(options[parameter.name], parameter.name, range, (v) => v > low && v < high);
    checkBelongs(options, parameter.name, [loss]);
  }
  const classifiers = LOSS_NAMES.filter((loss) => LOSSES[loss].target.endsWith("classes"));
  checkBelongs(options, "balanceClasses", classifiers);
  checkBelongs(options, "groupClasses", ["multinomial"]);
  if (options.loss === "multinomial" && options.offset !== undefined) {
    throw new InputError(
      "offset",
      "The multinomial loss takes no offset: the same in every class, it would cancel",
    );
  }
  if (options.average) {
    throw new InputError("average", "A fitted model has no ergodic average: use solve for that");
  }
  return solver;
}

function checkBelongs(
  options: RegressionOptions,
  name: keyof RegressionOptions,
  to: readonly RegressionLoss[],
): void {
  const { loss = "squared" } = options;
  if (options[name] === undefined || options[name] === false || to.includes(loss)) return;
  const owners = to.map((owner) => `"${owner}"`).join(" or ");
  throw new InputError(name, `${name} belongs to the loss ${owners}, but the loss is "${loss}"`);
}
