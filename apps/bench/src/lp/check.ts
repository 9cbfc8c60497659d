import type { Triplets } from "@grpda/linalg";
import type { Instance, UnnamedModel } from "./instances.js";
import type { Answer } from "./solvers.js";

/** "inaccurate" is a right status with a point that misses the accuracy below. */
export type Verdict = "solved" | "unsolved" | "inaccurate" | "wrong";

/** How far the objective may be from the reference, and x from feasible, in units of the tolerance. */
const OBJECTIVE_FACTOR = 100;
const RESIDUAL_FACTOR = 10;

export interface Accuracy {
  readonly verdict: Verdict;
  /** |c·x + constant − reference| / (1 + |reference|) */
  readonly objectiveError?: number;
  /** ‖violations of rows and bounds‖ / (1 + ‖b‖) */
  readonly residual?: number;
}

function relativeResidual(model: UnnamedModel, x: Float64Array): number {
  const { A, rowLower, rowUpper, lower, upper } = model;
  const Ax = sizedProduct(A, x).sums;
  const squares = (v: Float64Array, low: Float64Array, high: Float64Array): number =>
    v.reduce((sum, entry, i) => sum + Math.max(low[i] - entry, entry - high[i], 0) ** 2, 0);
  const finiteSquare = (bound: number): number => (Number.isFinite(bound) ? bound * bound : 0);
  const b = rowLower.reduce(
    (sum, low, i) => sum + Math.max(finiteSquare(low), finiteSquare(rowUpper[i])),
    0,
  );
  return Math.sqrt(squares(Ax, rowLower, rowUpper) + squares(x, lower, upper)) / (1 + Math.sqrt(b));
}

/** Judges any solver's answer by the reference and the model, and by nothing that it says of itself. */
export function checkAnswer(
  reference: Pick<Instance, "status" | "objective">,
  model: UnnamedModel,
  { status, x }: Answer,
  tolerance: number,
): Accuracy {
  if (!["optimal", "infeasible", "unbounded"].includes(status)) return { verdict: "unsolved" };
  if (status !== reference.status) return { verdict: "wrong" };
  if (reference.objective === null) return { verdict: "solved" };
  const objective = model.c.reduce((sum, cost, j) => sum + cost * x[j], model.constant);
  const objectiveError =
    Math.abs(objective - reference.objective) / (1 + Math.abs(reference.objective));
  const residual = relativeResidual(model, x);
  const isAccurate =
    objectiveError <= OBJECTIVE_FACTOR * tolerance && residual <= RESIDUAL_FACTOR * tolerance;
  return { verdict: isAccurate ? "solved" : "inaccurate", objectiveError, residual };
}

/** Ax, and the sums of the sizes of its terms. */
function sizedProduct(A: Triplets, x: Float64Array): Record<"sums" | "sizes", Float64Array> {
  const [sums, sizes] = [new Float64Array(A.rows), new Float64Array(A.rows)];
  for (let k = 0; k < A.values.length; k++) {
    const term = A.values[k] * x[A.columnIndices[k]];
    sums[A.rowIndices[k]] += term;
    sizes[A.rowIndices[k]] += Math.abs(term);
  }
  return { sums, sizes };
}

type Model = UnnamedModel & { readonly Q?: Triplets };

export function objectiveAt({ Q, c, constant }: Model, x: Float64Array): number {
  const Qx = Q && sizedProduct(Q, x).sums;
  return c.reduce((sum, cost, j) => sum + x[j] * (cost + (Qx?.[j] ?? 0) / 2), constant);
}

/** The largest miss of a row or a bound, in its own units. */
export function largestViolation(model: Model, x: Float64Array): number {
  const worst = (v: Float64Array, low: Float64Array, high: Float64Array): number =>
    low.reduce((most, bound, i) => Math.max(most, bound - v[i], v[i] - high[i]), 0);
  const Ax = sizedProduct(model.A, x).sums;
  return Math.max(worst(Ax, model.rowLower, model.rowUpper), worst(x, model.lower, model.upper));
}

/** The largest relative error of the objective, a row or a bound. Each is held to 1 plus its own size. */
export function programError(model: Model, optimum: number, x: Float64Array): number {
  const { A, rowLower, rowUpper, lower, upper } = model;
  const objective = objectiveAt(model, x);
  const { sums, sizes } = sizedProduct(A, x);
  const misses = [
    ...sums.map((t, i) => Math.max(rowLower[i] - t, t - rowUpper[i]) / (1 + sizes[i])),
    ...x.map((t, j) => Math.max(lower[j] - t, t - upper[j]) / (1 + Math.abs(t))),
  ];
  const error = Math.abs(objective - optimum) / (1 + Math.abs(optimum));
  return misses.reduce((worst, miss) => Math.max(worst, miss), error);
}
