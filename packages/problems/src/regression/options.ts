import type { SolveOptions } from "@grpda/core";
import { solverOptions } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { checkChoice, checkNumber } from "@grpda/linalg/internal";
import { LOSS_NAMES } from "./losses.js";
import type { RegressionLoss } from "./model.js";

/** The loss and the penalty, and the solver's options. */
export interface RegressionOptions extends SolveOptions {
  /** Default "squared". */
  readonly loss?: RegressionLoss;
  /** For the quantile loss: in (0, 1). Default 0.5, the median. */
  readonly quantile?: number;
  /** For the Huber loss: where it turns linear. Default 1.345 robust standard deviations of y. */
  readonly delta?: number;
  /** The share of ℓ1 in the elastic net: 1, the default, is the lasso and 0 is ridge. */
  readonly l1Ratio?: number;
  /** A factor on the penalty of each column. 0 leaves a column unpenalised. Default 1. */
  readonly weights?: ArrayLike<number>;
  /** A label for each column. Columns with the same label enter the model together. */
  readonly groups?: ArrayLike<number | string>;
  /** Keeps every coefficient, but not the intercept, at 0 or above. Default false. */
  readonly nonnegative?: boolean;
  /** Whether to fit an unpenalised intercept. Default true. */
  readonly intercept?: boolean;
  /** Whether to penalise each coefficient times its column's standard deviation. Default true. */
  readonly standardize?: boolean;
}

const SWITCHES = ["nonnegative", "intercept", "standardize"] as const;
const NAMES = ["loss", "quantile", "delta", "l1Ratio", "weights", "groups"] as const;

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
  checkNumber(options.quantile, "quantile", "in (0, 1)", (v) => v > 0 && v < 1);
  checkNumber(options.delta, "delta", "finite and above 0", (v) => v > 0 && v < Infinity);
  checkNumber(options.l1Ratio, "l1Ratio", "from 0 to 1", (v) => v >= 0 && v <= 1);
  for (const name of SWITCHES) checkChoice(options[name], name, [true, false]);
  checkBelongs(options, "quantile", "quantile");
  checkBelongs(options, "delta", "huber");
  if (options.average) {
    throw new InputError("average", "A fitted model has no ergodic average: use solve for that");
  }
  return solver;
}

function checkBelongs(
  options: RegressionOptions,
  name: "quantile" | "delta",
  to: RegressionLoss,
): void {
  const { loss = "squared" } = options;
  if (options[name] === undefined || loss === to) return;
  throw new InputError(name, `${name} belongs to the loss "${to}", but the loss is "${loss}"`);
}
