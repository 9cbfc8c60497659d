import type { SavedModel } from "@grpda/io";
import { keptFeatures } from "./effects.js";
import type { Fitting } from "./fitting.js";

/** What --json prints: the library's result, with the names of its columns. */
export function toResult({ data, model, quality, classes, search }: Fitting): object {
  const { dual: _dual, ...result } = model;
  const { models, ...curve } = search ?? {};
  return {
    ...result,
    ...quality,
    classes,
    target: data.target,
    rows: data.X.rows,
    features: Array.from(model.coefficients, (_, j) => data.featureName(j)),
    crossValidation: models && { ...curve, nonzeros: models.map(({ nonzeros }) => nonzeros) },
  };
}

/** What --out saves. */
export function toSavedModel({ data, model, classes }: Fitting): SavedModel {
  const { loss, intercept, lambda, l1Ratio, quantile, delta, status, objective, gap } = model;
  const terms = keptFeatures(model).map((j) => ({
    ...data.feature(j),
    coefficient: model.coefficients[j],
  }));
  const used = new Set(terms.map(({ column }) => column));
  const categories = data.categories.filter(({ column }) => used.has(column));
  const training = { rows: data.X.rows, lambda, l1Ratio, quantile, delta, status, objective, gap };
  const { target, unnamedColumns } = data;
  return { loss, target, classes, intercept, terms, categories, unnamedColumns, training };
}
