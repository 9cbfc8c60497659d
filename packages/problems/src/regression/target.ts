import { InputError } from "@grpda/linalg";
import { LOSSES, type Loss, type LossParameters } from "./losses.js";
import type { FittedModel, RegressionLoss } from "./model.js";
import type { RegressionOptions } from "./options.js";
import { quantileOf, robustDeviation } from "./statistics.js";

/** Huber's choice, which keeps 95% of the efficiency of least squares on normal errors. */
const HUBER_DEVIATIONS = 1.345;

/** What all the rows of y settle about the loss, so that any subset of them is treated alike. */
export class Target {
  readonly name: RegressionLoss;
  readonly classes: readonly [number, number] | undefined;
  /** Taken off y and added to the intercept, so that a large offset costs no digits. */
  readonly offset: number;
  private readonly parameters: LossParameters;

  constructor(y: Float64Array, options: RegressionOptions) {
    const { loss = "squared", quantile = 0.5, intercept = true } = options;
    this.name = loss;
    this.classes = isClassifier(loss) ? twoClasses(y, loss) : undefined;
    if (loss === "poisson") checkCounts(y, intercept);
    this.offset = intercept && !this.classes && loss !== "poisson" ? quantileOf(y, 0.5) : 0;
    const usualDelta = (loss === "huber" && HUBER_DEVIATIONS * robustDeviation(y)) || 1;
    this.parameters = { quantile, delta: options.delta ?? usualDelta };
  }

  /** The targets as the losses take them. */
  encode(y: Float64Array): Float64Array {
    const { classes, offset } = this;
    return y.map((value) => (classes ? (value === classes[1] ? 1 : -1) : value - offset));
  }

  lossOn(y: Float64Array): Loss {
    return LOSSES[this.name](this.encode(y), this.parameters);
  }

  /** What a model records of its loss. */
  describe(): Pick<FittedModel, "loss" | "classes" | "quantile" | "delta"> {
    const { name: loss, classes, parameters } = this;
    return {
      loss,
      ...(classes && { classes: [classes[0], classes[1]] }),
      ...(loss === "quantile" && { quantile: parameters.quantile }),
      ...(loss === "huber" && { delta: parameters.delta }),
    };
  }
}

export function isClassifier(loss: RegressionLoss): boolean {
  return loss === "logistic" || loss === "hinge";
}

export function hasKinks(loss: RegressionLoss): boolean {
  return loss === "quantile" || loss === "hinge";
}

function twoClasses(y: Float64Array, loss: RegressionLoss): [number, number] {
  const need = `The ${loss} loss needs exactly two classes`;
  const first = y[0];
  const second = y.find((label) => label !== first);
  if (second === undefined) throw new InputError("y", `${need}, but every y is ${first}`);
  const third = y.findIndex((label) => label !== first && label !== second);
  if (third < 0) return [Math.min(first, second), Math.max(first, second)];
  throw new InputError(
    "y",
    `${need}, but y[${third}] is ${y[third]}, after ${first} and ${second}`,
  );
}

function checkCounts(y: Float64Array, hasIntercept: boolean): void {
  const negative = y.findIndex((count) => count < 0);
  if (negative >= 0) {
    const need = "the poisson loss needs counts of at least 0";
    throw new InputError("y", `y[${negative}] is ${y[negative]}, but ${need}`);
  }
  if (hasIntercept && y.every((count) => count === 0)) {
    throw new InputError("y", "Every y is 0, so the poisson loss has no finite intercept");
  }
}
