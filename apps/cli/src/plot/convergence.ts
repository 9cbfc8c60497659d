import type { Outcome } from "../frame/certificate.js";
import type { Check } from "../frame/progress.js";
import type { Chart } from "./chart.js";

const MOST_POINTS = 1000;

type Figure = (check: Check) => number | undefined;

/** What a certificate that is not a plain gap rests on. */
const RESIDUALS: Record<string, Figure> = {
  "primal residual": (check) => check.primalResidual,
  "dual residual": (check) => check.dualResidual,
  "relative gap": ({ gap, objective = 0 }) => gap && gap / Math.max(Math.abs(objective), gap),
};

/** The certificate's figures at each check, against the threshold that they have to reach. */
export function convergenceChart(history: Check[], outcome: Outcome): Chart {
  const {
    iterations,
    gap,
    error = gap ?? Number.NaN,
    threshold = Number.NaN,
    certificate,
  } = outcome;
  const stride = Math.ceil(history.length / MOST_POINTS);
  // A ray's own error is on another scale than that of the points before it.
  const isRay = certificate === "ray" && history.length > 0;
  const checks: Check[] = [
    ...history.filter((_, k) => k % stride === 0),
    ...(isRay ? [] : [{ ...outcome, iteration: iterations, error, threshold }]),
  ];
  const hasResiduals = isRay || certificate === "kkt" || certificate === "residuals";
  const label = hasResiduals || error !== gap ? "error" : "duality gap";
  const figures = hasResiduals ? RESIDUALS : { [label]: (check: Check): number => check.error };
  const lines = Object.entries(figures)
    .map(([name, figure]) => ({ name, y: checks.map((check) => figure(check) ?? Number.NaN) }))
    .filter(({ y }) => !hasResiduals || !y.every(Number.isNaN));
  const x = checks.map((check) => check.iteration);
  const thresholds = checks.map((check) => check.threshold);
  // A logarithmic axis has no zero, so an exact answer is drawn below everything else.
  const positive = [...lines.flatMap(({ y }) => y), ...thresholds].filter((v) => v > 0);
  const floor = positive.length > 0 ? Math.min(...positive) / 10 : Number.EPSILON;
  const method = outcome.method && iterations > 0 ? ` of ${outcome.method}` : "";
  const credit = outcome.solvedBy === "polishing" ? ", by polishing" : "";
  return {
    title: `Convergence${method}: ${outcome.status}${credit}`,
    x: { label: "iteration", isCount: true },
    y: { label, isLogarithmic: true },
    series: [
      ...lines.map(({ name, y }) => ({ name, x, y: y.map((value) => Math.max(value, floor)) })),
      {
        name: hasResiduals ? "tolerance" : "certified below this",
        x,
        y: thresholds,
        isDashed: true,
      },
    ],
  };
}
