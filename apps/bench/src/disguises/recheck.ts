import {
  dot,
  dotSize,
  norm1,
  norm2,
  sumOf,
  times,
  transpose,
  type Vector,
} from "../instances/arrays.js";
import { Dyadic } from "./exact/dyadic.js";
import {
  anchorOf,
  boundRows,
  costsOf,
  isBound,
  isConstraint,
  type Model,
  objectiveAt,
  type Range,
  type Row,
  residuals,
  type Term,
  type Truth,
} from "./model.js";
import { objectiveScale, ROUNDING, TOLERANCE } from "./oracle.js";
import type { Posed } from "./pose.js";

export const VERDICTS = [
  "solved",
  "limit",
  "wrong status",
  "wrong optimum",
  "wrong ray",
  "error",
] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Finding {
  readonly verdict: Verdict;
  readonly reason?: string;
}

/** An "optimal" may be off by this share. */
export const ALLOWED = 10 * TOLERANCE;
/** A sum in a ray counts as zero when its terms cancel to this share. */
const CANCELLED = 1e-8;

/** Judges a claim by the model and its true answer, and by nothing that the solver says of itself. */
export function recheck(model: Model, truth: Truth, { claim, weighed }: Posed): Finding {
  const { status } = claim;
  if (!["optimal", "infeasible", "unbounded"].includes(status))
    return { verdict: "limit", reason: status };
  if (status !== truth.status)
    return { verdict: "wrong status", reason: `${status}, but it is ${truth.status}` };
  const [x, ray] = [Array.from(claim.x), Array.from(claim.ray ?? [])];
  const found = (verdict: Verdict, reason: string | undefined): Finding =>
    reason ? { verdict, reason } : { verdict: "solved" };
  if (truth.status === "optimal") {
    if (![...x, claim.objective].every(Number.isFinite))
      return found("wrong optimum", "not finite");
    const reason = missedOptimum(model, truth.objective, x, claim.objective);
    return found("wrong optimum", reason ?? missedConstraint(model, x));
  }
  const length = status === "unbounded" ? x.length : weighed.flatMap(normalsOf).length;
  if (ray.length !== length || !ray.every(Number.isFinite))
    return found("wrong ray", `the ray is not ${length} finite numbers`);
  const flaw =
    status === "unbounded" ? flawOfDirection(model, ray) : flawOfWeights(model, weighed, ray);
  return found("wrong ray", flaw);
}

const normalsOf = (part: Term | Row): readonly Vector[] => ("A" in part ? part.A : [part.a]);

function missedOptimum(
  model: Model,
  optimum: number,
  x: Vector,
  reported: number,
): string | undefined {
  const isOff = (value: number): boolean =>
    !(Math.abs(value - optimum) <= ALLOWED * objectiveScale(model, optimum));
  const reached = objectiveAt(model, x);
  if (isOff(reached)) return `x has the objective ${reached}, but the optimum is ${optimum}`;
  return isOff(reported) ? `it reports ${reported}, but the optimum is ${optimum}` : undefined;
}

/** Each constraint is held to the size that it had before any shift, and to rounding. */
function missedConstraint(model: Model, x: Vector): string | undefined {
  const spans = model.variables.map(({ anchor, unit }, j) => unit + Math.abs(x[j] - anchor));
  const allowance = (a: Vector): number =>
    ALLOWED * dotSize(a, spans) + 16 * ROUNDING * dotSize(a, x);
  for (const [i, { a, lower, upper }] of [...model.rows, ...boundRows(model)].entries()) {
    const excess = (bound: number): number =>
      isBound(bound) ? Dyadic.residual(a, x, bound).toNumber() : 0;
    const miss = Math.max(-excess(lower), excess(upper));
    const name = i < model.rows.length ? `row ${i}` : `the bound of x[${i - model.rows.length}]`;
    if (miss > allowance(a)) return `${name} is missed by ${miss}`;
  }
  for (const [k, term] of model.terms.entries()) {
    if (!isConstraint(term)) continue;
    const r = residuals(term, x);
    const miss = term.kind === "ball" ? norm2(r) - term.weight : norm2(r.slice(1)) - r[0];
    if (miss > sumOf(term.A, allowance))
      return `the ${term.kind} of term ${k} is missed by ${miss}`;
  }
  return undefined;
}

/** a·v, or zero if its terms cancel. */
function netSum(a: Vector, v: Vector): number {
  const sum = Dyadic.residual(a, v).toNumber();
  return Math.abs(sum) <= CANCELLED * dotSize(a, v) ? 0 : sum;
}

/** The largest value of weight·t over a range. */
function support({ lower, upper }: Range, weight: number): number {
  const bound = weight > 0 ? upper : lower;
  if (weight === 0) return 0;
  return isBound(bound) ? weight * bound : Infinity;
}

/** The largest value of ⟨y, z⟩ over the z that a term allows. */
function termSupport({ kind, b, weight }: Term, y: Vector): number {
  if (kind === "ball") return dot(y, b) + weight * norm2(y);
  if (kind === "cone") return norm2(y.slice(1)) <= -y[0] * (1 + CANCELLED) ? dot(y, b) : Infinity;
  return norm1(y) === 0 ? 0 : Infinity;
}

/** Farkas: the constraints hold ⟨y, Kx⟩ below the least that it can be within the bounds of x. */
function flawOfWeights(model: Model, weighed: Posed["weighed"], y: Vector): string | undefined {
  const rest = [...y];
  const most = sumOf(weighed, (part) => {
    const own = rest.splice(0, normalsOf(part).length);
    return "A" in part ? termSupport(part, own) : support(part, own[0]);
  });
  const columns = transpose(weighed.flatMap(normalsOf));
  const least = sumOf(model.variables, (variable, j) => {
    const weight = netSum(columns[j], y);
    // What is left of a cancelled column counts at the anchor, which a shift has made large.
    return weight === 0
      ? Dyadic.residual(columns[j], y).toNumber() * variable.anchor
      : -support(variable, -weight);
  });
  return most < least ? undefined : `the weighted rows allow ${most}, and x can give ${least}`;
}

/** A direction must be stopped by nothing, and lower the objective at a constant rate. */
function flawOfDirection(model: Model, d: Vector): string | undefined {
  const isStopped = ({ a, lower, upper }: Row): boolean => {
    const rate = netSum(a, d);
    return rate !== 0 && isBound(rate > 0 ? upper : lower);
  };
  if ([...model.rows, ...boundRows(model)].some(isStopped)) return "a bound stops the direction";
  if (model.Q?.some((row) => netSum(row, d) !== 0))
    return "the objective curves along the direction";
  const leavesCone = ({ A }: Term): boolean => {
    const [height, ...rest] = A.map((a) => dot(a, d));
    return norm2(rest) - height > CANCELLED * sumOf(A, (a) => dotSize(a, d));
  };
  // The only unbounded models with terms are those of one cone.
  if (model.terms.some(leavesCone)) return "the direction leaves a cone";
  // The slope is taken at the anchor, since a shift leaves huge terms in the costs that Qx cancels.
  const x = anchorOf(model);
  const gradient = residuals({ A: model.Q ?? x.map(() => []), b: times(costsOf(model), -1) }, x);
  return netSum(gradient, d) < 0 ? undefined : "the objective does not fall along the direction";
}
