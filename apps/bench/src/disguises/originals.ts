import {
  apply,
  dot,
  matrix,
  minus,
  norm1,
  plus,
  type Rows,
  sumOf,
  times,
  transpose,
  unitVector,
  type Vector,
  vector,
} from "../instances/arrays.js";
import type { Random } from "../instances/random.js";
import {
  anchorOf,
  boundRows,
  costsOf,
  type Model,
  type Range,
  type Row,
  type Term,
  type Truth,
} from "./model.js";

/** A small problem in small whole numbers, before any disguise. */
export interface Original {
  readonly model: Model;
  readonly status: Truth["status"];
  /** Of a model with balls or cones: Σ |multiplier|·‖row‖₁, the objective's change for a unit error in x. */
  readonly sensitivity?: number;
}

export type Outcome = Truth["status"] | "degenerate";
const FREE: Range = { lower: -Infinity, upper: Infinity };

/** Coefficients from −5 to 5, of which some but not all are zero. */
export function coefficients(n: number, random: Random): number[] {
  const a = vector(n, () => (random.chance(0.25) ? 0 : random.integer(-5, 5)));
  return a.some((t) => t !== 0) ? a : coefficients(n, random);
}

function freeModel(x: Vector, costs: Vector = times(x, 0)): Model {
  const variables = x.map((anchor, j) => ({ ...FREE, cost: costs[j], anchor, unit: 1 }));
  return { variables, rows: [], terms: [], constant: 0, unit: 1 };
}

const wholePoint = (random: Random): number[] =>
  vector(random.integer(2, 5), () => (random.chance(0.3) ? 0 : random.integer(-4, 9)));

/** A range around a value, with a multiplier that is positive on a lower bound. */
function rangeAt(value: number, isActive: boolean, random: Random): Range & { multiplier: number } {
  const gap = isActive ? 0 : random.integer(1, 6);
  const far = random.chance(0.25) ? random.integer(1, 9) : Infinity;
  const multiplier = isActive ? random.integer(1, 5) : 0;
  if (isActive && random.chance(0.25))
    return { lower: value, upper: value, multiplier: random.sign() * multiplier };
  return random.chance(0.5)
    ? { lower: value - gap, upper: value + far, multiplier }
    : { lower: value - far, upper: value + gap, multiplier: -multiplier };
}

/** A linear program whose costs are made from multipliers, so that its anchor is optimal. */
function programAround(x: Vector, activeCount: number, idleShare: number, random: Random): Model {
  const n = x.length;
  const normals = [
    ...vector(n, (j) => unitVector(n, j)),
    ...vector(Math.max(random.integer(2, 5), activeCount - n), () => coefficients(n, random)),
  ];
  const active = new Set([n]);
  while (active.size < activeCount) active.add(random.integer(0, normals.length - 1));
  const ranges = normals.map((a, i) => rangeAt(dot(a, x), active.has(i), random));
  const multipliers = ranges.map(({ multiplier }) => (random.chance(idleShare) ? 0 : multiplier));
  const model = freeModel(x, apply(transpose(normals), multipliers));
  const rows = ranges.map(({ lower, upper }, i) => ({ a: normals[i], lower, upper }));
  const variables = model.variables.map((variable, j) =>
    !active.has(j) && random.chance(0.3)
      ? variable
      : { ...variable, lower: rows[j].lower, upper: rows[j].upper },
  );
  return { ...model, variables, rows: rows.slice(n) };
}

/** Adds ½‖Fx‖², and the linear term that keeps the gradient at the anchor as it was. */
function withCurvature(model: Model, F: Rows): Model {
  const Q = transpose(F).map((column) => apply(transpose(F), column));
  const costs = minus(costsOf(model), apply(Q, anchorOf(model)));
  return { ...model, Q, variables: model.variables.map((v, j) => ({ ...v, cost: costs[j] })) };
}

/** Adds a row that contradicts a weighted sum of the others and of the bounds. */
function withContradiction(model: Model, random: Random): Model {
  let [a, least] = [times(anchorOf(model), 0), 0];
  for (const [i, row] of [...model.rows, ...boundRows(model)].entries()) {
    const weight = (Number.isFinite(row.lower) ? 1 : -1) * random.integer(1, 3);
    const bound = weight > 0 ? row.lower : row.upper;
    if (!Number.isFinite(bound) || (i > 0 && random.chance(0.5))) continue;
    [a, least] = [plus(a, row.a, weight), least + weight * bound];
  }
  const upper = least - random.pick([5, 1, 1 / 64]);
  return { ...model, rows: [...model.rows, { a, lower: -Infinity, upper }] };
}

/** Opens every range that would stop the direction d, and makes the cost fall along it. */
function withEscape(model: Model, d: Vector): Model {
  const opened = ({ lower, upper }: Range, rate: number): Range => ({
    lower: rate < 0 ? -Infinity : lower,
    upper: rate > 0 ? Infinity : upper,
  });
  const pull = Math.max(Math.floor(dot(costsOf(model), d) / dot(d, d)) + 1, 0);
  return {
    ...model,
    variables: model.variables.map((v, j) => ({
      ...v,
      ...opened(v, d[j]),
      cost: v.cost - pull * d[j],
    })),
    rows: model.rows.map((row) => {
      // A row that would be left with no bound is turned round instead.
      const rate = dot(row.a, d);
      const isStopped = Number.isFinite(rate > 0 ? row.upper : row.lower) && rate !== 0;
      const value = dot(row.a, anchorOf(model));
      return isStopped ? { a: row.a, ...opened({ lower: value, upper: value }, rate) } : row;
    }),
  };
}

/** A linear or quadratic program. A degenerate one has too many active rows, and idle multipliers. */
export function program(outcome: Outcome, isQuadratic: boolean, random: Random): Original {
  const x = wholePoint(random);
  const n = x.length;
  const isDegenerate = outcome === "degenerate";
  const activeCount = isDegenerate ? n + 2 : isQuadratic ? random.integer(1, n) : n;
  let model = programAround(x, activeCount, isDegenerate ? 0.4 : 0, random);
  const d = coefficients(n, random).map(Math.sign);
  const across = (f: Vector): number[] => plus(times(f, dot(d, d)), d, -dot(f, d));
  if (isQuadratic) {
    const F = random.chance(0.3)
      ? matrix(n, n, (i, j) => (i === j ? random.integer(i === 0 ? 1 : 0, 3) : 0))
      : vector(random.integer(1, n + 1), () => coefficients(n, random));
    model = withCurvature(model, outcome === "unbounded" ? F.map(across) : F);
  }
  if (outcome === "infeasible") model = withContradiction(model, random);
  if (outcome === "unbounded") model = withEscape(model, d);
  return { model, status: isDegenerate ? "optimal" : outcome };
}

export type Fit = "least squares" | "lasso" | "deviations" | "basis pursuit" | "several terms";

/** A model of terms, whose optimum the exact solver finds. Its anchor is feasible. */
export function fit(name: Fit, random: Random): Original {
  const x = wholePoint(random);
  const n = x.length;
  const loss = (kind: Term["kind"], m: number): Term => {
    const A = vector(m, () => coefficients(n, random));
    const noise = random.pick([0, 3, 3, 3]);
    return { kind, A, b: apply(A, x).map((t) => t + random.integer(-noise, noise)), weight: 1 };
  };
  const identity = vector(n, (j) => unitVector(n, j));
  const penalty: Term = { kind: "l1", A: identity, b: times(x, 0), weight: random.integer(1, 8) };
  const equation = (a: Vector): Row => ({ a, lower: dot(a, x), upper: dot(a, x) });
  const constrained = (): Model => {
    const { rows, variables } = programAround(x, 1, 1, random);
    return { ...freeModel(x), rows: rows.slice(0, 2), variables };
  };
  const builders: Record<Fit, () => Partial<Model>> = {
    "least squares": () => ({
      ...(random.chance(0.3) && constrained()),
      terms: [loss("squares", n + random.integer(0, 3))],
    }),
    lasso: () => ({ terms: [penalty, loss("squares", random.integer(2, 6))] }),
    deviations: () => ({ terms: [loss("l1", n + random.integer(1, 2))] }),
    "basis pursuit": () => ({
      terms: [penalty],
      rows: vector(random.integer(1, n - 1), () => equation(coefficients(n, random))),
    }),
    "several terms": () => ({
      ...constrained(),
      terms: [loss("squares", random.integer(1, 4)), loss("l1", random.integer(1, 3))],
    }),
  };
  return { model: { ...freeModel(x), ...builders[name]() }, status: "optimal" };
}

/** Whole vectors, each after its whole length. */
const PYTHAGOREAN: Rows = [
  [5, 3, 4],
  [13, 5, 12],
  [3, 1, 2, 2],
  [7, 2, 3, 6],
  [9, 4, 4, 7],
];

/** A ball, cone or norm whose residual at x is whole, with the subgradient y that it has there. */
function curvedTerm(kind: Term["kind"], x: Vector, random: Random): { term: Term; y: Vector } {
  const [length, ...sizes] = random.pick(PYTHAGOREAN);
  const u = sizes.map((t) => t * random.sign());
  const [r, y] =
    kind === "cone"
      ? [
          [length, ...u],
          [-length, ...u],
        ]
      : [u, u];
  const A = r.map(() => coefficients(x.length, random));
  return { term: { kind, A, b: minus(apply(A, x), r), weight: length }, y };
}

/** Balls, cones and Euclidean norms, with costs that make the anchor optimal. */
export function conic(status: Truth["status"], random: Random): Original {
  const x = wholePoint(random);
  const kinds = vector(random.integer(1, 3), () => random.pick(["ball", "cone", "l2"] as const));
  if (status !== "optimal") kinds[0] = status === "infeasible" ? "ball" : "cone";
  const parts = kinds.map((kind) => curvedTerm(kind, x, random));
  const terms = parts.map(({ term }) => term);
  const gradients = parts.map(({ term, y }) => apply(transpose(term.A), y));
  const costs = gradients.reduce((sum, gradient) => minus(sum, gradient), times(x, 0));
  const [first] = terms;
  if (status === "unbounded") {
    // x₁ widens the cone faster than it moves the other entries, and is paid for it.
    const A = first.A.with(0, first.A[0].with(0, 10));
    const b = plus(first.b, minus(apply(A, x), apply(first.A, x)));
    return { model: { ...freeModel(x, costs.with(0, -1)), terms: [{ ...first, A, b }] }, status };
  }
  // A second ball, whose centre is three radii from the first's.
  if (status === "infeasible") terms.push({ ...first, b: plus(first.b, parts[0].y, 3) });
  const sensitivity = sumOf(parts, ({ term, y }) => dot(y.map(Math.abs), term.A.map(norm1)));
  return { model: { ...freeModel(x, costs), terms }, status, sensitivity };
}
