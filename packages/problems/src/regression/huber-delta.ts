import type { Limits } from "@grpda/core/internal";
import { countNonzeros } from "@grpda/linalg/internal";
import { responseOf } from "./data/response.js";
import type { Task } from "./data/task.js";
import { robustDeviation, weightedMean } from "./data/vectors.js";
import type { FitResult } from "./model.js";
import { Regression } from "./regression.js";
import { ROBUST } from "./tuning.js";

/**
 * The task with Huber's δ settled, if it was not given. A lightly penalised fit and the deviation of
 * its residuals are taken in turn. With few rows a column, the penalty is eased step by step, and no
 * further than a coefficient for every fourth row, since the residuals would then be too small.
 */
export function withDelta(task: Task, limits: Limits): Task {
  if (task.loss !== "huber" || task.parameter !== undefined) return task;
  const { b, weights } = responseOf({ ...task, parameter: 1 });
  const mean = weightedMean(b, weights);
  const variance = weightedMean(
    b.map((value) => (value - mean) ** 2),
    weights,
  );
  const first = ROBUST.huberDeviations * (robustDeviation(b, weights) || Math.sqrt(variance)) || 1;
  const terms = { l1Ratio: 1, weights: task.terms.weights.map(() => 1), standardize: true };
  const most = b.length / 4;
  const isTall = task.X.columns <= most;
  let [delta, ratio] = [first, isTall ? ROBUST.leastDelta : 0.5];
  let last:
    | { regression: Regression; model: Pick<FitResult, "coefficients" | "solvedBy"> }
    | undefined;
  for (let pass = 0; pass < 10 && !limits.ending(); pass++) {
    const pilot = {
      ...task,
      parameter: delta,
      terms,
      solver: {},
      kept: undefined,
      x0: undefined,
      y0: undefined,
    };
    const regression: Regression = new Regression(pilot, limits, last?.regression);
    if (last) regression.resumeAt(last.model);
    const lambda = ratio * regression.nullFit.lambdaMax;
    const solution = regression.solve(lambda, { tolerance: 1e-9, maxIterations: 2000 });
    regression.release();
    const { z, eta } = solution.primal;
    if (countNonzeros(z) > most + 1) break;
    const residuals = b.map((value, i) => value - eta[i]);
    const next = Math.max(
      ROBUST.huberDeviations * robustDeviation(residuals, weights),
      ROBUST.leastDelta * first,
    );
    const model = { coefficients: regression.design.coefficients(z), solvedBy: solution.solvedBy };
    const isSettled = isTall && Math.abs(next - delta) <= ROBUST.settled * delta;
    [delta, ratio, last] = [next, isTall ? ratio : ratio / 2, { regression, model }];
    if (isSettled) break;
  }
  return { ...task, parameter: delta };
}
