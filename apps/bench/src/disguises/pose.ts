import type { SolveOptions } from "@grpda/core";
import type { ConvexFunction } from "@grpda/prox";
import { type Rows, times, type Vector } from "../instances/arrays.js";
import type { Random } from "../instances/random.js";
import type { Claim, Library } from "./library.js";
import { boundRows, costsOf, type Model, type Range, type Row, type Term } from "./model.js";

const lowers = (ranges: readonly Range[]): number[] => ranges.map(({ lower }) => lower);
const uppers = (ranges: readonly Range[]): number[] => ranges.map(({ upper }) => upper);
const isEquation = ({ lower, upper }: Range): boolean => lower === upper;
const isFree = ({ lower, upper }: Range): boolean => lower === -Infinity && upper === Infinity;

/** A solver's claim, with the constraints in the order in which its ray weighs them. */
export interface Posed {
  readonly claim: Claim;
  /** The terms and rows that have multipliers, which are positive on upper bounds. */
  readonly weighed: readonly (Term | Row)[];
}

/** Undefined if the library has no function for it. Half are posed as maxima. */
export function poseAsProgram(
  model: Model,
  library: Library,
  options: SolveOptions,
  random: Random,
): Posed | undefined {
  const { variables, rows, Q } = model;
  const sign = random.sign();
  const program = {
    sense: sign > 0 ? ("min" as const) : ("max" as const),
    c: times(costsOf(model), sign),
    constant: sign * model.constant,
    A: rows.map(({ a }) => a),
    rowLower: lowers(rows),
    rowUpper: uppers(rows),
    lower: lowers(variables),
    upper: uppers(variables),
  };
  // Presolve alone would finish many problems this small.
  const own = { x0: model.guess, presolve: random.chance(0.5), ...options };
  const result = Q
    ? library.quadraticProgram?.({ ...program, Q: Q.map((row) => times(row, sign)) }, own)
    : library.linearProgram(program, own);
  if (!result) return undefined;
  const raySign = result.status === "infeasible" ? -1 : 1;
  const ray = result.ray && times(Array.from(result.ray), raySign);
  return { claim: { ...result, objective: sign * result.objective, ray }, weighed: rows };
}

/** Poses a model to `solve`, in one of the ways in which people would. */
export function poseAsTerms(
  model: Model,
  { solve, prox }: Library,
  options: SolveOptions,
  random: Random,
): Posed {
  const { variables, rows } = model;
  const setOf = (ranges: readonly Range[]): ConvexFunction =>
    ranges.every(isEquation)
      ? prox.point(lowers(ranges))
      : prox.box(lowers(ranges), uppers(ranges));
  const isBounded = !variables.every(isFree);
  const fromTerm = random.chance(0.6) ? termAsFunction(model.terms[0], prox) : undefined;
  const smooth = model.Q ? prox.quadraticForm(model.Q) : fromTerm;
  const base = smooth ?? (isBounded ? setOf(variables) : prox.zero());
  const costs = costsOf(model);
  const g = costs.some((cost) => cost !== 0) ? prox.addLinear(base, costs) : base;

  const groups = random
    .pick([
      [rows],
      [rows.filter(isEquation), rows.filter((row) => !isEquation(row))],
      rows.map((row) => [row]),
    ])
    .concat(smooth && isBounded ? [boundRows(model)] : [])
    .filter((group) => group.length > 0);
  const outer = model.terms.slice(fromTerm ? 1 : 0);
  const terms: { K: Rows; f: ConvexFunction }[] = [
    ...outer.map((term) => ({ K: term.A, f: functionOf(term, prox) })),
    ...groups.map((group) => ({ K: group.map(({ a }) => a), f: setOf(group) })),
  ];
  if (terms.length === 0) terms.push({ K: boundRows(model).map(({ a }) => a), f: prox.zero() });
  const claim = solve(terms.length > 1 ? { g, terms } : { g, ...terms[0] }, {
    x0: model.guess,
    ...options,
  });
  return { claim, weighed: [...outer, ...groups.flat()] };
}

function functionOf({ kind, b, weight }: Term, prox: Library["prox"]): ConvexFunction {
  if (kind === "squares") return prox.squaredDistance(b, weight);
  const centred = { l1: prox.l1, l2: prox.l2, ball: prox.l2Ball, cone: prox.secondOrderCone };
  return prox.translate(centred[kind](weight), b);
}

/** The term as a function of x itself, if the catalogue has one. */
function termAsFunction(term: Term | undefined, prox: Library["prox"]): ConvexFunction | undefined {
  if (term?.kind === "squares") return prox.scale(prox.leastSquares(term.A, term.b), term.weight);
  const isDiagonal = (a: Vector, i: number): boolean => a.every((t, j) => (t !== 0) === (i === j));
  if (term?.kind !== "l1" || !term.A.every(isDiagonal)) return undefined;
  const { A, b, weight } = term;
  const weights = A[0].map((_, j) => (j < A.length ? weight * Math.abs(A[j][j]) : 0));
  const center = A[0].map((_, j) => (j < A.length ? b[j] / A[j][j] : 0));
  return prox.translate(prox.l1(weights), center);
}
