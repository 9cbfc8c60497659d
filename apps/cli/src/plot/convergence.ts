import type { Outcome } from "../frame/certificate.js";
import type { Check } from "../frame/progress.js";
import type { Chart } from "./chart.js";

const MOST_POINTS = 1000;

/** The certificate's error at each check, against the threshold that it has to reach. */
export function convergenceChart(history: Check[], outcome: Outcome): Chart {
  const { iterations, seconds, gap, error = gap ?? Number.NaN, threshold = Number.NaN } = outcome;
  const stride = Math.ceil(history.length / MOST_POINTS);
  const checks = [
    ...history.filter((_, k) => k % stride === 0),
    { iteration: iterations, seconds, error, threshold },
  ];
  const x = checks.map((check) => check.iteration);
  // A logarithmic axis has no zero, so an exact answer is drawn below everything else.
  const figures = checks.flatMap((check) => [check.error, check.threshold]).filter((v) => v > 0);
  const floor = figures.length > 0 ? Math.min(...figures) / 10 : Number.EPSILON;
  const name = error === gap ? "duality gap" : "error";
  return {
    title: `Convergence${outcome.method ? ` of ${outcome.method}` : ""}: ${outcome.status}`,
    x: { label: "iteration", isCount: true },
    y: { label: name, isLogarithmic: true },
    series: [
      { name, x, y: checks.map((check) => Math.max(check.error, floor)) },
      { name: "certified below this", x, y: checks.map((c) => c.threshold), isDashed: true },
    ],
  };
}
