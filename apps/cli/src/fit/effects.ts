import type { FitResult } from "@grpda/problems";

/** What one standard deviation of feature j adds to the score. Effects compare across units. */
export const effectOf = ({ coefficients, deviations }: FitResult, j: number): number =>
  coefficients[j] * deviations[j];

/** The features with a nonzero coefficient, largest effect first. */
export function keptFeatures(model: FitResult): number[] {
  const kept: number[] = [];
  for (const [j, coefficient] of model.coefficients.entries()) if (coefficient !== 0) kept.push(j);
  return kept.sort((a, b) => Math.abs(effectOf(model, b)) - Math.abs(effectOf(model, a)));
}
