import type { Dataset } from "@grpda/io";
import { type FitResult, predict } from "@grpda/problems";

/** How well a model fits its own rows, in terms that need no knowledge of its loss. */
export type Quality =
  { accuracy: number } | { rootMeanSquaredError: number; meanAbsoluteError: number };

export function qualityOf(model: FitResult, { X, y, offset, sampleWeights }: Dataset): Quality {
  const errors = predict(model, X, { offset }).map((prediction, i) => prediction - y[i]);
  const rows = sampleWeights?.reduce((sum, weight) => sum + weight) ?? errors.length;
  const meanOf = (term: (error: number) => number): number =>
    errors.reduce((total, error, i) => total + (sampleWeights?.[i] ?? 1) * term(error), 0) / rows;
  if (model.classes || model.labels) return { accuracy: meanOf((error) => Number(error === 0)) };
  return {
    rootMeanSquaredError: Math.sqrt(meanOf((error) => error ** 2)),
    meanAbsoluteError: meanOf(Math.abs),
  };
}
