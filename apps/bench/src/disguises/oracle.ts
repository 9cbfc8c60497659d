import { dotSize, sumOf, type Vector } from "../instances/arrays.js";
import type { Random } from "../instances/random.js";
import { Dyadic } from "./exact/dyadic.js";
import { exactAnswer } from "./exact/optimum.js";
import {
  anchorOf,
  isCurved,
  type Model,
  objectiveAt,
  objectiveNoise,
  type Truth,
} from "./model.js";
import type { Original } from "./originals.js";

/** The solvers' default, at which every case is run. */
export const TOLERANCE = 1e-6;
/** A few ulps. */
export const ROUNDING = 4 * Number.EPSILON;
/** A number with no more significant bits than this was never rounded. */
const SHORT = 26;
const TRIALS = 2;

/** What an error in the objective is relative to. The unit stands in for an optimum near zero. */
export const objectiveScale = (model: Model, optimum: number): number =>
  Math.max(Math.abs(optimum), model.unit);

/**
 * The answer to a disguised model, or undefined if double precision does not determine it: if
 * errors of a few ulps change the status, or move the optimum by more than the tolerance.
 */
export function determinedAnswer(
  model: Model,
  original: Original,
  random: Random,
): Truth | undefined {
  if (model.terms.some(isCurved)) return closedForm(model, original);
  const truth = exactAnswer(model);
  if (truth.status !== original.status) return undefined;
  const isOptimal = truth.status === "optimal";
  const allowed = isOptimal ? TOLERANCE * objectiveScale(model, truth.objective) : 0;
  if (isOptimal && objectiveNoise(model, truth.x, ROUNDING) > allowed) return undefined;
  for (let trial = 0; trial < TRIALS; trial++) {
    const other = exactAnswer(perturbed(model, isOptimal ? truth.x : anchorOf(model), random));
    if (other.status !== truth.status) return undefined;
    if (other.status !== "optimal" || !isOptimal) continue;
    if (Math.abs(other.objective - truth.objective) > allowed) return undefined;
  }
  return truth;
}

/** Moves the numbers that may have been rounded, and widens each row by its rounding error at x. */
function perturbed(model: Model, x: Vector, random: Random): Model {
  const jitter = (t: number): number =>
    Dyadic.of(t).length <= SHORT ? t : t * (1 + ROUNDING * (random.uniform() - 0.5));
  return {
    ...model,
    variables: model.variables.map((variable) => ({ ...variable, cost: jitter(variable.cost) })),
    rows: model.rows.map(({ a, lower, upper }) => {
      const slack = ROUNDING * dotSize(a, x);
      return { a: a.map(jitter), lower: lower - slack, upper: upper + slack };
    }),
    terms: model.terms.map((term) => ({
      ...term,
      A: term.A.map((a) => a.map(jitter)),
      b: term.b.map(jitter),
    })),
  };
}

/** Models with balls and cones are built around their answer, and disguised without rounding. */
function closedForm(model: Model, { status, sensitivity = 0 }: Original): Truth | undefined {
  const x = anchorOf(model);
  if (status !== "optimal") return { status, x };
  const objective = objectiveAt(model, x);
  const isInTerms = (j: number): boolean => model.terms.some(({ A }) => A.some((a) => a[j] !== 0));
  const offset = sumOf(model.variables, ({ unit }, j) =>
    isInTerms(j) ? Math.abs(x[j] / unit) : 0,
  );
  const noise = objectiveNoise(model, x, ROUNDING) + ROUNDING * offset * sensitivity * model.unit;
  return noise <= TOLERANCE * objectiveScale(model, objective)
    ? { status, objective, x }
    : undefined;
}
