import type { SolveOptions } from "@grpda/core";
import { isAuto } from "@grpda/core/internal";
import { countNonzeros } from "@grpda/linalg/internal";
import { addedWork } from "../../counters.js";
import type { LassoResult } from "../../lasso/answer.js";
import type { LassoSolver } from "../../lasso/lasso-solver.js";
import type { Readable } from "../../stored.js";

/** Below this many nonzeros, the matrices of polishing take a few megabytes. */
const LEAST_SUPPORT = 400;
/** They are two, each with room for twice the support. */
const DOUBLES_PER_PAIR = 8;
/** A warm fit that takes more iterations than this is ill-conditioned, and worth polishing. */
const PATIENCE = 300;

/** Whether polishing near these coefficients would take more memory than a sparse X does. */
export function isPolishCostly(X: Readable, near: Float64Array, options: SolveOptions): boolean {
  if (X.layout === "dense" || !isAuto(options)) return false;
  if (options.maxIterations !== undefined && options.maxIterations <= PATIENCE) return false;
  const support = countNonzeros(near);
  return support >= LEAST_SUPPORT && DOUBLES_PER_PAIR * support ** 2 > X.storedEntries;
}

/** Solves without polishing, unless that proves slow: then it calls `onSlow`, and goes on with it. */
export function iterateFirst(
  solver: LassoSolver,
  lambda: number,
  options: SolveOptions,
  onSlow: () => void,
): LassoResult {
  const first = solver.solve(lambda, { ...options, polish: false, maxIterations: PATIENCE });
  if (first.status !== "iteration-limit") return first;
  onSlow();
  const { maxIterations, timeLimit } = options;
  const second = solver.solve(lambda, {
    ...options,
    x0: first.x,
    y0: first.y,
    maxIterations: maxIterations && Math.max(maxIterations - first.iterations, 0),
    timeLimit: timeLimit && Math.max(timeLimit - first.seconds, 0),
  });
  return { ...second, ...addedWork(first, second), seconds: first.seconds + second.seconds };
}
