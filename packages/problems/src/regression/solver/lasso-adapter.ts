import type { Design } from "../../lasso/design.js";
import { LassoSolver } from "../../lasso/lasso-solver.js";
import { mean } from "../statistics.js";
import type { Task } from "../task.js";
import type { Solver } from "./general-solver.js";
import { isPolishCostly, iterateFirst } from "./iterate-first.js";

/** Unpenalised columns are left to the general solver, whose null fit is exact at λ_max itself. */
export function isLasso({ target, terms }: Task, design: Design, scales: Float64Array): boolean {
  const { l1Ratio, groups, nonnegative, weights } = terms;
  if (target.name !== "squared" || l1Ratio < 1 || groups || nonnegative) return false;
  return weights.every((weight, j) => weight * scales[j] > 0 || design.norms[j] === 0);
}

/** The LASSO's own solver, to which standardising is a weight on each column. */
export function lassoSolver(
  { X, y, target, terms }: Task,
  design: Design,
  scales: Float64Array,
): Solver {
  const b = target.encode(y);
  // A column that centring has emptied must not pass for an unpenalised one.
  const weights = terms.weights.map((weight, j) => (design.norms[j] > 0 ? weight * scales[j] : 1));
  const level = mean(b);
  let solver = new LassoSolver(design, b, weights);
  let lambdaMax: number | undefined;
  let last: Float64Array | undefined;
  let restart: Float64Array | undefined;
  let needsPolish = false;
  return {
    get lambdaMax(): number {
      lambdaMax ??= solver.lambdaMax;
      return lambdaMax;
    },
    solve(lambda, options) {
      const warm = { ...options, x0: options.x0 ?? restart };
      const result =
        !needsPolish && last && isPolishCostly(X, last, options)
          ? iterateFirst(solver, lambda, warm, () => {
              needsPolish = true;
            })
          : solver.solve(lambda, warm);
      const { x: coefficients, y: dual, intercept: _, ...summary } = result;
      [last, restart] = [coefficients, undefined];
      return { summary, coefficients, level, dual };
    },
    release(): void {
      solver.release();
      [solver, restart] = [new LassoSolver(design, b, weights), last];
    },
  };
}
