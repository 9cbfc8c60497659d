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
  const Ax = new Float64Array(A.rows);
  for (let k = 0; k < A.values.length; k++)
    Ax[A.rowIndices[k]] += A.values[k] * x[A.columnIndices[k]];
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
