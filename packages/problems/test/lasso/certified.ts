import { expect } from "vitest";
import { dot, minus, norm, sum, times, transpose } from "#testing/arithmetic";

/** Rechecks a result as a user would: y is feasible, and P(x) − D(y) is within the tolerance. */
export function expectCertified({ K, b, lambda, weights, intercept }, result, tolerance) {
  expect(result).toMatchObject({ status: "optimal", certificate: "gap" });
  expect(result.gap).toBeLessThanOrEqual(result.threshold);
  const { x, y } = result;
  const lambdas = K[0].map((_, j) => lambda * (weights?.[j] ?? 1));
  const residual = minus(times(K, x), b).map((entry) => entry + result.intercept);
  const objective = norm(residual) ** 2 / 2 + dot(lambdas, x.map(Math.abs));
  for (const [j, column] of transpose(K).entries()) {
    expect(Math.abs(dot(column, y))).toBeLessThanOrEqual(
      lambdas[j] + 1e-14 * norm(column) * norm(b),
    );
  }
  if (intercept) expect(Math.abs(sum(y))).toBeLessThanOrEqual(1e-13 * norm(b));
  else expect(result.intercept).toBe(0);
  const rounding = 1e-14 * norm(b) * (norm(residual) + 1e-6 * norm(b));
  expect(objective + norm(y) ** 2 / 2 + dot(b, y)).toBeLessThanOrEqual(
    tolerance * objective + rounding,
  );
  expect(Math.abs(result.objective - objective)).toBeLessThanOrEqual(1e-12 * objective + rounding);
}
