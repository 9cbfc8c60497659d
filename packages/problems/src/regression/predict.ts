import { InputError, type MatrixLike, multiply, toOperator } from "@grpda/linalg";
import {
  checkChoice,
  checkOptionNames,
  notFinite,
  oneForEach,
  show,
  toVector,
} from "@grpda/linalg/internal";
import { LOSS_NAMES } from "./losses.js";
import type { LinearModel } from "./model.js";
import { isClassifier } from "./target.js";

export interface PredictOptions {
  /**
   * "response", the default, is on the scale of y: a value, an expected count or a class label.
   * "linear" is η = Xw + intercept. "probability" is that of the larger label, for logistic loss.
   */
  readonly type?: "response" | "linear" | "probability";
}

/**
 * A model's prediction for each row of X.
 *
 * @example
 * predict({ loss: "squared", coefficients: [2, 0], intercept: 1 }, [[3, 5]]); // Float64Array [7]
 */
export function predict(
  model: LinearModel,
  X: MatrixLike,
  options: PredictOptions = {},
): Float64Array {
  checkOptionNames(options, ["type"]);
  checkChoice(options.type, "type", ["response", "linear", "probability"]);
  checkModel(model);
  const { type = "response" } = options;
  const { loss, intercept } = model;
  if (type === "probability" && loss !== "logistic") {
    throw new InputError("type", `Only the logistic loss gives probabilities, not "${loss}"`);
  }
  const K = toOperator(X, "X");
  const w = toVector(model.coefficients, "model.coefficients", oneForEach("columns", K, "X"));
  const eta = multiply(K, w).map((value) => value + intercept);
  if (type === "linear") return eta;
  if (type === "probability") return eta.map((value) => 1 / (1 + Math.exp(-value)));
  if (loss === "poisson") return eta.map(Math.exp);
  if (!isClassifier(loss)) return eta;
  const two = { length: 2, because: `the ${loss} loss tells two classes apart` };
  const classes = toVector(model.classes ?? [-1, 1], "model.classes", two);
  return eta.map((value) => classes[value > 0 ? 1 : 0]);
}

function checkModel(model: LinearModel): void {
  if (typeof model !== "object" || model === null) {
    const form = "{ loss, coefficients, intercept }";
    throw new InputError("model", `model must be ${form}, not ${show(model)}`);
  }
  checkChoice(model.loss ?? null, "model.loss", LOSS_NAMES);
  if (!Number.isFinite(model.intercept)) {
    throw notFinite("model.intercept", "model.intercept", model.intercept);
  }
}
