import { type Dataset, featureFinder, featureName, InputError } from "@grpda/io";
import type { RegressionOptions } from "@grpda/problems";
import type { FitFlags } from "../commands/fit.js";

type Finder = ReturnType<typeof featureFinder>;

function weightsOf({ X }: Dataset, find: Finder, given: [string, number][]): Float64Array {
  const weights = new Float64Array(X.columns).fill(1);
  for (const [name, weight] of given) for (const j of find(name)) weights[j] = weight;
  return weights;
}

/** A label for each column: its group as the user wrote it, or a number of its own. */
function groupsOf({ X, feature }: Dataset, find: Finder, given: string[]): (number | string)[] {
  const labels: (number | string)[] = Array.from({ length: X.columns }, (_, j) => j);
  for (const group of given) {
    for (const j of group.split(",").flatMap((name) => find(name))) {
      if (labels[j] !== j && labels[j] !== group) {
        throw new InputError("group", `group names "${featureName(feature(j))}" in two groups`);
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
  const find = (weight || group) && featureFinder(data);
  return {
    loss: loss === "median" ? "quantile" : loss,
    ...{ quantile, delta, l1Ratio, nonnegative, intercept, standardize },
    weights: find && weight && weightsOf(data, find, weight),
    groups: find && group && groupsOf(data, find, group),
  };
}
