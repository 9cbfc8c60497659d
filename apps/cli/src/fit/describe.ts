import type { FitResult } from "@grpda/problems";
import { aligned, counted, formatNumber } from "../frame/terminal.js";
import { coefficientName, effectOf, keptCoefficients } from "./effects.js";
import type { Fitting } from "./fitting.js";

/** On a terminal, a longer list would push the notes out of sight. */
const MOST_SHOWN = 30;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function describeLoss({ loss, quantile, delta, power }: FitResult): string {
  if (quantile !== undefined) return `quantile loss at ${quantile}`;
  if (power !== undefined) return `Tweedie loss of power ${power}`;
  return delta === undefined ? `${loss} loss` : `Huber loss with delta ${formatNumber(delta, 4)}`;
}

function scoreName({ data, model, classes }: Fitting): string {
  const logarithm = `the logarithm of ${data.target}`;
  const names: Partial<Record<FitResult["loss"], string>> = {
    logistic: `the log-odds of ${classes?.[1]}`,
    hinge: `the score of ${classes?.[1]}`,
    multinomial: "the score of its class",
    poisson: logarithm,
    gamma: logarithm,
    tweedie: logarithm,
  };
  return names[model.loss] ?? data.target;
}

function describeCoefficients(fitting: Fitting): string[] {
  const { data, model, classes } = fitting;
  const { columns } = data.X;
  const kept = keptCoefficients(model);
  const shown = kept.slice(0, process.stdout.isTTY ? MOST_SHOWN : undefined);
  const rows = shown
    .sort((a, b) => Math.floor(a / columns) - Math.floor(b / columns))
    .map((k) => [
      coefficientName(fitting, k),
      formatNumber(model.coefficients[k]),
      formatNumber(effectOf(model, k), 3),
    ]);
  const intercepts = Array.from(model.intercepts ?? [model.intercept]).flatMap((value, c) =>
    value === 0
      ? []
      : [[`${model.labels ? `${classes?.[c]}: ` : ""}(intercept)`, formatNumber(value)]],
  );
  const rest = kept.length - shown.length;
  const features = new Set(kept.map((k) => k % columns)).size;
  return [
    ...aligned([["feature", "coefficient", "effect"], ...rows, ...intercepts]),
    ...(rest > 0
      ? [`  … and ${rest} smaller, which are listed when the output goes to a file or a pipe`]
      : []),
    "",
    `Kept ${features} of ${counted(columns, "feature")}. An effect is the change in ${scoreName(fitting)} for one standard deviation of its feature.`,
  ];
}

function describeQuality({ model, quality, search }: Fitting): string[] {
  const measure = model.loss === "squared" ? "R²" : "share of the loss explained";
  const heldOut = search ? ` (${search.explained.toFixed(3)} on rows held out)` : "";
  const errors =
    "accuracy" in quality
      ? `${percent(quality.accuracy)} of the rows classified correctly`
      : model.loss === "squared"
        ? `root mean squared error ${formatNumber(quality.rootMeanSquaredError, 4)}`
        : `mean absolute error ${formatNumber(quality.meanAbsoluteError, 4)}`;
  const auc = search?.auc === undefined ? "" : `, AUC ${search.auc.toFixed(3)}`;
  return [
    `Quality: ${measure} ${model.explained.toFixed(3)}${heldOut}; ${errors}.`,
    ...(search?.accuracy === undefined
      ? []
      : [`  On rows held out: accuracy ${percent(search.accuracy)}${auc}.`]),
  ];
}

function describePenalty({ model, search }: Fitting): string[] {
  const { lambda, lambdaMax, objective } = model;
  const ratio = lambdaMax > 0 ? ` (ratio ${formatNumber(lambda / lambdaMax, 3)})` : "";
  const origin = search ? `, chosen by ${search.scheme}` : "";
  const lines = [`Penalty: lambda ${formatNumber(lambda)}${ratio}${origin}.`];
  if (search) {
    const [best, sparser] = [search.lambdaBest, search.lambdaOneStandardError].map((value) => {
      const { nonzeros } = search.models[search.lambdas.indexOf(value)];
      return `${formatNumber(value)} with ${counted(nonzeros, model.labels ? "coefficient" : "feature")}`;
    });
    lines.push(`  Best: ${best}. With --one-standard-error: ${sparser}.`);
  }
  return [...lines, `Objective: ${formatNumber(objective, 10)}.`];
}

/** A fit as a person reads it. */
export function describeFitting(fitting: Fitting): string[] {
  const { data, model } = fitting;
  const { column, isExposure } = data.preparation?.offset ?? {};
  const shift =
    column === undefined
      ? ""
      : isExposure
        ? `, per unit of ${column}`
        : `, with the offset ${column}`;
  return [
    `Model of ${data.target} from ${counted(data.X.rows, data.sampleWeights ? "weighted row" : "row")}, by ${describeLoss(model)}${shift}`,
    "",
    ...describeCoefficients(fitting),
    ...describeQuality(fitting),
    ...describePenalty(fitting),
  ];
}
