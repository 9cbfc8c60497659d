import type { FitResult } from "@grpda/problems";
import type { Fitting } from "./fitting.js";

/** What one standard deviation of its feature adds to the score, by coefficient k. Effects compare across units. */
export const effectOf = ({ coefficients, deviations }: FitResult, k: number): number =>
  coefficients[k] * deviations[k % deviations.length];

/** The places of the nonzero coefficients, largest effect first. */
export function keptCoefficients(model: FitResult): number[] {
  const kept: number[] = [];
  for (const [k, coefficient] of model.coefficients.entries()) if (coefficient !== 0) kept.push(k);
  return kept.sort((a, b) => Math.abs(effectOf(model, b)) - Math.abs(effectOf(model, a)));
}

/** "area", or in a multinomial model, whose coefficients come class by class, "setosa: area". */
export function coefficientName({ data, model, classes }: Fitting, k: number): string {
  const name = data.featureName(k % data.X.columns);
  return model.labels ? `${classes?.[Math.floor(k / data.X.columns)]}: ${name}` : name;
}
