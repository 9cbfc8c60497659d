import { type Dataset, InputError } from "@grpda/io";
import type { CrossValidationOptions, RegressionLoss, RegressionOptions } from "@grpda/problems";
import type { FitFlags } from "./flags.js";

function weightsOf({ X, findFeatures }: Dataset, given: [string, number][]): Float64Array {
  const weights = new Float64Array(X.columns).fill(1);
  for (const [name, weight] of given) for (const j of findFeatures(name)) weights[j] = weight;
  return weights;
}

/** A name may hold a comma itself, as "district=North, old" does: such a name is taken whole. */
function membersOf(group: string, { findFeatures }: Dataset): number[] {
  try {
    return findFeatures(group);
  } catch {
    return group.split(",").flatMap((name) => findFeatures(name));
  }
}

/** A label for each column: its group as the user wrote it, or a number of its own. */
function groupsOf(data: Dataset, given: string[]): (number | string)[] {
  const labels: (number | string)[] = Array.from({ length: data.X.columns }, (_, j) => j);
  for (const group of given) {
    for (const j of membersOf(group, data)) {
      if (labels[j] !== j && labels[j] !== group) {
        throw new InputError("group", `group names "${data.featureName(j)}" in two groups`);
      }
      labels[j] = group;
    }
  }
  return labels;
}

function lossOf(flags: FitFlags, { classes = [], target }: Dataset): RegressionLoss {
  const usual =
    classes.length > 2
      ? "multinomial"
      : classes.length > 0
        ? "logistic"
        : flags.exposure
          ? "poisson"
          : "squared";
  const { loss = usual } = flags;
  if (loss === "median" && flags.quantile !== undefined) {
    throw new InputError(
      "quantile",
      "quantile needs --loss quantile; the median is the quantile 0.5",
    );
  }
  if (classes.length > 2 && loss !== "multinomial") {
    throw new InputError(
      "loss",
      `loss must be multinomial, since "${target}" holds ${classes.length} different texts`,
    );
  }
  if (flags.exposure && !["poisson", "gamma", "tweedie"].includes(loss)) {
    throw new InputError(
      "exposure",
      `exposure needs the loss poisson, gamma or tweedie, not ${loss}; see --offset`,
    );
  }
  return loss === "median" ? "quantile" : loss;
}

/** The loss and the penalty that the flags ask for. */
export function regressionOptions(flags: FitFlags, data: Dataset): RegressionOptions {
  const { quantile, delta, power, balanceClasses, intercept } = flags;
  const { l1Ratio, nonnegative, standardize, weight, group, groupClasses } = flags;
  return {
    loss: lossOf(flags, data),
    ...{ quantile, delta, power, balanceClasses, intercept },
    ...{ l1Ratio, nonnegative, standardize, groupClasses },
    sampleWeights: data.sampleWeights,
    offset: data.offset,
    weights: weight && weightsOf(data, weight),
    groups: group && groupsOf(data, group),
  };
}

/** A column of at most so many values names the folds themselves. */
const FEW_FOLDS = 10;

/** How the flags ask for the rows to be held out. */
export function validationOptions(
  flags: FitFlags,
  { foldGroups, prepare }: Dataset,
): CrossValidationOptions {
  const forward = flags.forward || flags.timeColumn !== undefined;
  const groups = foldGroups
    ? foldGroups.reduce((most, group) => Math.max(most, group)) + 1
    : Infinity;
  if (groups < 2) {
    const [argument, name] = flags.foldColumn
      ? ["foldColumn", flags.foldColumn]
      : ["forward", "the time"];
    throw new InputError(
      argument,
      `${argument} needs two values or more, but ${name} is the same in every row`,
    );
  }
  return {
    folds: flags.folds ?? (groups <= FEW_FOLDS && !forward ? groups : undefined),
    seed: flags.seed,
    choose: flags.oneStandardError ? "one-standard-error" : "best",
    ...{ foldGroups, forward, prepare },
  };
}
