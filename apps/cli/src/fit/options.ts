import { type Dataset, InputError } from "@grpda/io";
import type { RegressionOptions } from "@grpda/problems";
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

/** The loss and the penalty that the flags ask for. */
export function regressionOptions(flags: FitFlags, data: Dataset): RegressionOptions {
  const { quantile, delta, l1Ratio, nonnegative, intercept, standardize, weight, group } = flags;
  const { loss = data.classes ? "logistic" : "squared" } = flags;
  if (loss === "median" && quantile !== undefined) {
    throw new InputError(
      "quantile",
      "quantile needs --loss quantile; the median is the quantile 0.5",
    );
  }
  return {
    loss: loss === "median" ? "quantile" : loss,
    ...{ quantile, delta, l1Ratio, nonnegative, intercept, standardize },
    weights: weight && weightsOf(data, weight),
    groups: group && groupsOf(data, group),
  };
}
