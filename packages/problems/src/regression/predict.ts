import {
  InputError,
  type LinearOperator,
  type MatrixLike,
  multiply,
  toOperator,
} from "@grpda/linalg";
import {
  checkChoice,
  checkOptionNames,
  notFinite,
  oneForEach,
  setScaled,
  show,
  sum,
  toVector,
} from "@grpda/linalg/internal";
import { LOSS_NAMES, LOSSES } from "./losses/table.js";
import type { LinearModel } from "./model.js";

export interface PredictOptions {
  /**
   * "response", the default, is on the scale of y: a value, an expected count or a class label.
   * "linear" is η = Xw + intercept + offset. "probability" is that of the larger label, for logistic
   * loss. For the multinomial loss these two come row by row, with an entry for each class.
   */
  readonly type?: "response" | "linear" | "probability";
  /** A known part of each row's predictor, as in `fit`. Default 0. */
  readonly offset?: ArrayLike<number>;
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
  checkOptionNames(options, ["type", "offset"]);
  checkChoice(options.type, "type", ["response", "linear", "probability"]);
  checkModel(model);
  const { type = "response" } = options;
  const { loss } = model;
  const { target } = LOSSES[loss];
  if (type === "probability" && loss !== "logistic" && loss !== "multinomial") {
    throw new InputError(
      "type",
      `Only the logistic and multinomial losses give probabilities, not "${loss}"`,
    );
  }
  const K = toOperator(X, "X");
  if (target === "classes") return predictClasses(model, K, options);
  const w = toVector(model.coefficients, "model.coefficients", oneForEach("columns", K, "X"));
  const offset =
    options.offset === undefined
      ? undefined
      : toVector(options.offset, "offset", oneForEach("rows", K, "X"));
  const eta = multiply(K, w).map((value, i) => value + model.intercept + (offset?.[i] ?? 0));
  if (type === "linear" || target === "real") return eta;
  if (type === "probability") return eta.map((value) => 1 / (1 + Math.exp(-value)));
  if (target !== "two classes") return eta.map(Math.exp);
  const two = { length: 2, because: `the ${loss} loss tells two classes apart` };
  const classes = toVector(model.classes ?? [-1, 1], "model.classes", two);
  return eta.map((_, i) => classes[likeliest(eta, i, 1)]);
}

function predictClasses(
  model: LinearModel,
  K: LinearOperator,
  { type, offset }: PredictOptions,
): Float64Array {
  const { rows, columns } = K;
  if (offset !== undefined) throw new InputError("offset", "The multinomial loss takes no offset");
  const labels = toVector(model.labels as number[], "model.labels");
  const classes = labels.length;
  if (classes < 2)
    throw new InputError("model.labels", "model.labels must name at least two classes");
  const because = `there are ${classes} classes`;
  const intercepts = toVector(model.intercepts as number[], "model.intercepts", {
    length: classes,
    because,
  });
  const all = { length: classes * columns, because: `X is ${rows}×${columns} and ${because}` };
  const w = toVector(model.coefficients, "model.coefficients", all);
  const eta = new Float64Array(rows * classes);
  for (let c = 0; c < classes; c++) {
    const own = multiply(K, w.subarray(c * columns, (c + 1) * columns));
    for (let i = 0; i < rows; i++) eta[i * classes + c] = own[i] + intercepts[c];
  }
  if (type === "linear") return eta;
  if (type !== "probability")
    return new Float64Array(rows).map((_, i) => labels[likeliest(eta, i, classes)]);
  for (let i = 0; i < rows; i++) {
    const row = eta.subarray(i * classes, (i + 1) * classes);
    const top = Math.max(...row);
    const odds = row.map((value) => Math.exp(value - top));
    setScaled(row, 1 / sum(odds), odds);
  }
  return eta;
}

/** The class that row i is given, from its one predictor or its predictor for each class. */
export function likeliest(eta: Float64Array, i: number, outputs: number): number {
  if (outputs === 1) return eta[i] > 0 ? 1 : 0;
  let best = 0;
  for (let c = 1; c < outputs; c++) if (eta[i * outputs + c] > eta[i * outputs + best]) best = c;
  return best;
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
