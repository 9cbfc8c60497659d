import { type SavedModel, toSavedModel } from "@grpda/io";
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
    features: Array.from(model.deviations, (_, j) => data.featureName(j)),
    crossValidation: models && { ...curve, nonzeros: models.map(({ nonzeros }) => nonzeros) },
  };
}

/** What --out saves. */
export function toRecord({ data, model }: Fitting): SavedModel {
  const { lambda, l1Ratio, quantile, delta, power, status, objective, gap } = model;
  const training = {
    rows: data.X.rows,
    lambda,
    l1Ratio,
    quantile,
    delta,
    power,
    status,
    objective,
    gap,
  };
  return { ...toSavedModel(data, model), training };
}
