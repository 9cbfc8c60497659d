import { InputError } from "@grpda/linalg";
import type { Dataset } from "./dataset.js";
import { type Feature, keyOfFeature } from "./feature.js";
import { checkModel, type SavedModel } from "./model.js";

const LOSSES = [
  "squared",
  "logistic",
  "huber",
  "quantile",
  "hinge",
  "poisson",
  "multinomial",
  "gamma",
  "tweedie",
] as const;

/** A model as `fit` returns it and `predict` takes it, for the columns of one matrix. */
export interface MatrixModel {
  readonly loss: (typeof LOSSES)[number];
  /** For the multinomial loss, class by class. */
  readonly coefficients: ArrayLike<number>;
  readonly intercept: number;
  readonly classes?: readonly [number, number];
  readonly labels?: readonly number[];
  readonly intercepts?: ArrayLike<number>;
}

/**
 * A fit to a data set with all that prediction needs, for `writeModel` or `readFeatures`.
 *
 * @example
 * writeModel(toSavedModel(data, fit(data.X, data.y, { lambdaRatio: 0.1 })));
 */
export function toSavedModel(data: Dataset, model: MatrixModel): SavedModel {
  if (typeof data?.feature !== "function") {
    throw new InputError("data", "data must be what readDataset returned");
  }
  const { loss, coefficients, intercept, intercepts, labels } = model ?? {};
  const count = data.X.columns;
  const expected = count * (labels?.length ?? 1);
  if (coefficients?.length !== expected) {
    throw new InputError(
      "model",
      `model must be a fit to this data set, with ${expected} coefficients`,
    );
  }
  const { fills, dates = [], missingCodes = [], decimal, offset } = data.preparation ?? {};
  const classes = (labels ?? model.classes)?.map((label) => data.classes?.[label] ?? label);
  const terms: SavedModel["terms"] = [];
  for (let k = 0; k < expected; k++) {
    if (coefficients[k] === 0) continue;
    terms.push({
      ...data.feature(k % count),
      ...(fills && { fill: fills[k % count] }),
      ...(labels && { class: classes?.[Math.floor(k / count)] }),
      coefficient: coefficients[k],
    });
  }
  const used = new Set(terms.map(({ column }) => column));
  return {
    loss,
    target: data.target,
    classes,
    intercept,
    intercepts: intercepts && Array.from(intercepts),
    terms,
    categories: data.categories.filter(({ column }) => used.has(column)),
    dates: dates.filter(({ column }) => used.has(column)),
    missingCodes,
    decimal,
    offset,
    unnamedColumns: data.unnamedColumns,
  };
}

/** The different features of the terms, and the place of each term's. Classes may share one. */
export function featuresOfModel({ terms }: SavedModel): { features: Feature[]; places: number[] } {
  const features: Feature[] = [];
  const known = new Map<string, number>();
  const places = terms.map((term) => {
    const key = keyOfFeature(term);
    const place = known.get(key) ?? features.push(term) - 1;
    known.set(key, place);
    return place;
  });
  return { features, places };
}

/**
 * A saved model as `predict` takes it, for the X that `readFeatures` gives. A classifier then
 * predicts indices into the saved `classes`.
 *
 * @example
 * const { X, offset } = readFeatures(file, saved);
 * predict(toLinearModel(saved), X, { offset });
 */
export function toLinearModel(model: SavedModel): MatrixModel {
  checkModel(model, "model");
  const { terms, intercept, intercepts, classes } = model;
  const loss = LOSSES.find((known) => known === model.loss);
  if (!loss) throw new InputError("model", `the model's loss, "${model.loss}", is not known`);
  const isClassifier = loss === "logistic" || loss === "hinge" || loss === "multinomial";
  if (
    isClassifier !== (classes !== undefined) ||
    (loss === "multinomial") !== (intercepts !== undefined)
  ) {
    throw new InputError("model", `the model's "classes" do not agree with its loss`);
  }
  const { features, places } = featuresOfModel(model);
  const count = Math.max(1, features.length);
  const coefficients = new Float64Array(count * (intercepts?.length ?? 1));
  const ranks = new Map(classes?.map((name, rank) => [name, rank]));
  for (const [k, term] of terms.entries()) {
    const rank = term.class === undefined ? 0 : (ranks.get(term.class) ?? 0);
    coefficients[rank * count + places[k]] = term.coefficient;
  }
  if (intercepts)
    return { loss, coefficients, intercept, intercepts, labels: [...intercepts.keys()] };
  return { loss, coefficients, intercept, ...(isClassifier && { classes: [0, 1] as const }) };
}
