import { maxAbs } from "@grpda/linalg/internal";
import type { Design } from "../../design/design.js";
import { Target } from "../../design/target.js";
import { LassoSolver } from "../../lasso/lasso-solver.js";
import { mean } from "../statistics.js";
import type { Training } from "../task.js";
import type { Solver } from "./general-solver.js";
import { isPolishCostly, iterateFirst } from "./iterate-first.js";

/** Unpenalised columns are left to the general solver, whose null fit is exact at λ_max itself. */
export function isLasso(
  { target, terms }: Training,
  design: Design,
  scales: Float64Array,
): boolean {
  const { l1Ratio, groups, nonnegative, weights } = terms;
  if (target.name !== "squared" || l1Ratio < 1 || groups || nonnegative) return false;
  return weights.every((weight, j) => weight * scales[j] > 0 || design.norms[j] === 0);
}

/** The LASSO's own solver, to which standardising is a weight on each column. */
export function lassoSolver(
  { X, y, target, terms }: Training,
  design: Design,
  scales: Float64Array,
): Solver {
  const b = target.encode(y);
  // A column that centring has emptied must not pass for an unpenalised one.
  const weights = terms.weights.map((weight, j) => (design.norms[j] > 0 ? weight * scales[j] : 1));
  const level = mean(b);
  const goal = new Target(b, design.centres);
  const solver = new LassoSolver(design, goal, weights);
  let lambdaMax: number | undefined;
  let last: Float64Array | undefined;
  let needsPolish = false;
  return {
    get lambdaMax(): number {
      lambdaMax ??= maxAbs(
        design.productsWith(goal).map((entry, j) => (design.norms[j] > 0 ? entry / weights[j] : 0)),
      );
      return lambdaMax;
    },
    solve(lambda, options) {
      const result =
        !needsPolish && last && isPolishCostly(X, last, options)
          ? iterateFirst(solver, lambda, options, () => {
              needsPolish = true;
            })
          : solver.solve(lambda, options);
      const { x: coefficients, y: dual, intercept: _, ...summary } = result;
      last = coefficients;
      return { summary, coefficients, level, dual };
    },
    release: () => solver.release(),
  };
}
