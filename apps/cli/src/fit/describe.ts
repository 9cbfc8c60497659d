import type { FitResult } from "@grpda/problems";
import { aligned, counted, formatNumber } from "../frame/terminal.js";
import { effectOf, keptFeatures } from "./effects.js";
import type { Fitting } from "./fitting.js";

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function describeLoss({ loss, quantile, delta }: FitResult): string {
  if (quantile !== undefined) return `quantile loss at ${quantile}`;
  return delta === undefined ? `${loss} loss` : `Huber loss with delta ${formatNumber(delta, 4)}`;
}

function describeCoefficients({ data, model, classes }: Fitting): string[] {
  const rows = keptFeatures(model).map((j) => [
    data.featureName(j),
    formatNumber(model.coefficients[j]),
    formatNumber(effectOf(model, j), 3),
  ]);
  const intercept = model.intercept === 0 ? [] : [["(intercept)", formatNumber(model.intercept)]];
  const scales: Partial<Record<FitResult["loss"], string>> = {
    logistic: `the log-odds of ${classes?.[1]}`,
    hinge: `the score of ${classes?.[1]}`,
    poisson: `the logarithm of ${data.target}`,
  };
  const changed = scales[model.loss] ?? data.target;
  return [
    ...aligned([["feature", "coefficient", "effect"], ...rows, ...intercept]),
    "",
    `Kept ${model.nonzeros} of ${counted(data.X.columns, "feature")}. An effect is the change in ${changed} for one standard deviation of its feature.`,
  ];
}

function describeQuality({ model, quality, search }: Fitting): string {
  const measure = model.loss === "squared" ? "R²" : "share of the loss explained";
  const heldOut = search ? ` (${search.explained.toFixed(3)} on rows held out)` : "";
  const errors =
    "accuracy" in quality
      ? `${percent(quality.accuracy)} of the rows classified correctly`
      : model.loss === "squared"
        ? `root mean squared error ${formatNumber(quality.rootMeanSquaredError, 4)}`
        : `mean absolute error ${formatNumber(quality.meanAbsoluteError, 4)}`;
  return `Quality: ${measure} ${model.explained.toFixed(3)}${heldOut}; ${errors}.`;
}

function describePenalty({ model, search }: Fitting): string[] {
  const { lambda, lambdaMax, objective } = model;
  const ratio = lambdaMax > 0 ? ` (ratio ${formatNumber(lambda / lambdaMax, 3)})` : "";
  const origin = search ? `, chosen by ${search.folds}-fold cross-validation` : "";
  const lines = [`Penalty: lambda ${formatNumber(lambda)}${ratio}${origin}.`];
  if (search) {
    const [best, sparser] = [search.lambdaBest, search.lambdaOneStandardError].map((value) => {
      const { nonzeros } = search.models[search.lambdas.indexOf(value)];
      return `${formatNumber(value)} with ${counted(nonzeros, "feature")}`;
    });
    lines.push(`  Best: ${best}. With --one-standard-error: ${sparser}.`);
  }
  return [...lines, `Objective: ${formatNumber(objective, 10)}.`];
}

/** A fit as a person reads it. */
export function describeFitting(fitting: Fitting): string[] {
  const { data, model } = fitting;
  return [
    `Model of ${data.target} from ${counted(data.X.rows, "row")}, by ${describeLoss(model)}`,
    "",
    ...describeCoefficients(fitting),
    describeQuality(fitting),
    ...describePenalty(fitting),
  ];
}
