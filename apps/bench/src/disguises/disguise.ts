import {
  apply,
  dot,
  dotSize,
  minus,
  plus,
  times,
  unitVector,
  type Vector,
  vector,
} from "../instances/arrays.js";
import type { Random } from "../instances/random.js";
import {
  anchorOf,
  costsOf,
  isConstraint,
  isCurved,
  type Model,
  NO_BOUND,
  type Range,
  type Row,
  type Term,
  type Truth,
  type Variable,
} from "./model.js";
import { coefficients } from "./originals.js";

export interface Setting {
  readonly random: Random;
  readonly status: Truth["status"];
  /** Whether the solver takes a constant, which can then undo a shift's effect on the objective. */
  readonly hasConstant: boolean;
}

/** Rewrites a model so that it keeps its status, and is harder to judge. */
type Disguise = (model: Model, setting: Setting) => Model;

const mapRange = ({ lower, upper }: Range, map: (bound: number) => number): Range => ({
  lower: map(lower),
  upper: map(upper),
});
const withRows = (model: Model, ...rows: Row[]): Model => ({
  ...model,
  rows: [...model.rows, ...rows],
});
const atMost = (a: Vector, upper: number): Row => ({ a, lower: -Infinity, upper });

/** Adds a last variable, which is in no row. By default it is at least 0, and costs nothing. */
function withVariable(model: Model, variable: Partial<Variable>): Model {
  const longer = (a: Vector): number[] => [...a, 0];
  const usual = { lower: 0, upper: Infinity, cost: 0, anchor: 0, unit: 1 };
  return {
    ...model,
    variables: [...model.variables, { ...usual, ...variable }],
    rows: model.rows.map((row) => ({ ...row, a: longer(row.a) })),
    terms: model.terms.map((term) => ({ ...term, A: term.A.map(longer) })),
    Q: model.Q && [...model.Q.map(longer), longer(times(model.Q[0], 0))],
  };
}

/** Rounding would make a singular Q indefinite, and spoil a closed form. */
const mustStayExact = (model: Model): boolean => !!model.Q || model.terms.some(isCurved);

/** Draws factors from 1e-8 to 1e8. Those cut to six bits multiply whole numbers without rounding. */
function factors(model: Model, random: Random): () => number {
  const isCut = mustStayExact(model) || random.chance(0.3);
  return () => {
    const factor = random.powerOfTen(-8, 8);
    const step = 2 ** (Math.floor(Math.log2(factor)) - 5);
    return isCut ? Math.round(factor / step) * step : factor;
  };
}

const repeat: Disguise = (model, { random }) => {
  const copies = <Item>(items: readonly Item[]): Item[] =>
    items.length > 0 ? vector(random.integer(1, 3), () => random.pick(items)) : [];
  const { rows, terms } = model;
  const repeatable = terms.filter((term) => isConstraint(term) || term.kind === "squares");
  const kept = terms.some(isCurved) ? repeatable.filter(isConstraint) : repeatable;
  return { ...model, rows: [...rows, ...copies(rows)], terms: [...terms, ...copies(kept)] };
};

/** Replaces a row r by e + δr, where e is an equation, or a row made into one with a slack. */
function foldRow(given: Model, delta: number): Model {
  let model = given;
  let [first] = model.rows;
  if (first.lower !== first.upper) {
    const { lower, upper } = first;
    model = withVariable(model, { lower, upper, anchor: dot(first.a, anchorOf(model)) });
    first = { a: [...first.a, -1], lower: 0, upper: 0 };
  }
  const [, second, ...others] = model.rows;
  const range = mapRange(second, (bound) => first.lower + delta * bound);
  return { ...model, rows: [first, { a: plus(first.a, second.a, delta), ...range }, ...others] };
}

/** Adds u − v ≥ 1 and u ≤ (1 + δ)v, which first meet at v = 1/δ. */
function addWedge(model: Model, delta: number): Model {
  const zeros = times(anchorOf(model), 0);
  const withU = withVariable(model, { anchor: 1 / delta + 1 });
  const withV = withVariable(withU, { anchor: 1 / delta, cost: delta });
  return withRows(withV, atMost([...zeros, -1, 1], -1), atMost([...zeros, 1, -1 - delta], 0));
}

/** Adds a tilted copy of a row, which passes through the anchor. */
function addTiltedRow(model: Model, delta: number, random: Random): Model {
  const x = anchorOf(model);
  const row = random.pick(model.rows);
  const a = plus(
    times(row.a, Number.isFinite(row.upper) ? 1 : -1),
    coefficients(x.length, random),
    delta,
  );
  return withRows(model, atMost(a, dot(a, x) + 4 * Number.EPSILON * dotSize(a, x)));
}

/** Substitutes x₁ + x₂ for x₁ and δx₂ for x₂, as a column of timestamps does beside a constant. */
function foldColumn(model: Model, delta: number): Model {
  const folded = (a: Vector): number[] => a.with(1, a[0] + delta * a[1]);
  const [u, v, ...others] = model.variables;
  const far = v.anchor / delta;
  return {
    ...model,
    variables: [{ ...u, anchor: u.anchor - far }, { ...v, anchor: far }, ...others],
    terms: model.terms.map((term) => ({ ...term, A: term.A.map(folded) })),
  };
}

const parallel: Disguise = (model, { random, status }) => {
  const delta = random.powerOfTen(-9, -4);
  if (model.rows.length === 0) return foldColumn(model, delta);
  if (model.rows.length > 1 && random.chance(0.5)) return foldRow(model, delta);
  return status === "unbounded" || random.chance(0.5)
    ? addWedge(model, delta)
    : addTiltedRow(model, delta, random);
};

/** xⱼ ≤ b + Mz for a switch z in [0, 1], which is on, off or barely on. */
const bigM: Disguise = (model, { random, status }) => {
  const x = anchorOf(model);
  const [M, j] = [random.powerOfTen(4, 9), random.integer(0, x.length - 1)];
  const a = [...unitVector(x.length, j), -M];
  if (status === "unbounded")
    return withRows(withVariable(model, { cost: 1 / M }), atMost(a, x[j]));
  const switched = (cost: number, anchor: number): Model =>
    withVariable(model, { upper: 1, cost, anchor });
  return random.pick([
    () => withRows(switched(-1, 1), atMost(a, x[j])),
    () => withRows(switched(1, 0), atMost(a, x[j] - 1)),
    () => withRows(switched(M, 0), atMost(a, x[j] - 1)),
    () => withRows(switched(0, 0), atMost(a, x[j]), atMost(unitVector(a.length, x.length), 0)),
  ])();
};

/** A way to miss a row, at a huge price. An infeasible model gets one that helps no row. */
const penalty: Disguise = (model, { random, status }) => {
  const wider = withVariable(model, { cost: random.powerOfTen(6, 12) });
  if (status === "infeasible" || model.rows.length === 0) return wider;
  const [row, ...others] = wider.rows;
  const a = row.a.with(-1, Number.isFinite(row.lower) ? 1 : -1);
  return { ...wider, rows: [{ ...row, a }, ...others] };
};

/** A row with a huge right-hand side, on a variable of its own. */
const bigRow: Disguise = (model, { random }) => {
  const [size, n] = [random.powerOfTen(6, 15), model.variables.length];
  const upper = random.pick([size, Infinity]);
  const wider = withVariable(model, { anchor: size });
  return withRows(wider, { a: unitVector(n + 1, n), lower: size, upper });
};

const shift: Disguise = (model, { random, hasConstant }) => {
  const size = random.powerOfTen(3, 9);
  const round = mustStayExact(model) || random.chance(0.5) ? Math.round : (t: number): number => t;
  const s = model.variables.map((_, j) =>
    j > 0 && random.chance(0.3) ? 0 : round(random.sign() * size * random.uniform()),
  );
  const Qs = model.Q ? apply(model.Q, s) : times(s, 0);
  const costs = minus(costsOf(model), Qs);
  const undone = hasConstant && random.chance(0.7) ? dot(Qs, s) / 2 - dot(costsOf(model), s) : 0;
  return {
    ...model,
    constant: model.constant + undone,
    variables: model.variables.map((v, j) => ({
      ...v,
      ...mapRange(v, (bound) => bound + s[j]),
      cost: costs[j],
      anchor: v.anchor + s[j],
    })),
    rows: model.rows.map((row) => ({ ...row, ...mapRange(row, (bound) => bound + dot(row.a, s)) })),
    terms: model.terms.map((term) => ({ ...term, b: plus(term.b, apply(term.A, s)) })),
  };
};

/** The power of a factor on A and b that the weight must take for the term to stay the same. */
const WEIGHT_POWER: Record<Term["kind"], number> = {
  squares: -2,
  l1: -1,
  l2: -1,
  ball: 1,
  cone: 0,
};

/** Rescales each row, and moves a factor between each term's matrix and its function. */
const rescaleRows: Disguise = (model, { random }) => {
  const draw = factors(model, random);
  return {
    ...model,
    rows: model.rows.map((row) => {
      const factor = draw();
      return { a: times(row.a, factor), ...mapRange(row, (bound) => bound * factor) };
    }),
    terms: model.terms.map(({ kind, A, b, weight }) => {
      // A norm's weight is divided by the factor, which only a power of two does exactly.
      const factor = kind === "l2" ? 2 ** Math.round(Math.log2(draw())) : draw();
      const scaled = { A: A.map((a) => times(a, factor)), b: times(b, factor) };
      return { kind, ...scaled, weight: weight * factor ** WEIGHT_POWER[kind] };
    }),
  };
};

const rescaleColumns: Disguise = (model, { random }) => {
  const d = vector(model.variables.length, factors(model, random));
  const scaled = (a: Vector): number[] => a.map((t, j) => t * d[j]);
  return {
    ...model,
    variables: model.variables.map((v, j) => ({
      ...mapRange(v, (bound) => bound / d[j]),
      cost: v.cost * d[j],
      anchor: v.anchor / d[j],
      unit: v.unit / d[j],
    })),
    rows: model.rows.map((row) => ({ ...row, a: scaled(row.a) })),
    terms: model.terms.map((term) => ({ ...term, A: term.A.map(scaled) })),
    Q: model.Q?.map((row, i) => times(scaled(row), d[i])),
  };
};

const rescaleObjective: Disguise = (model, { random }) => {
  const factor = factors(model, random)();
  return {
    ...model,
    variables: model.variables.map((v) => ({ ...v, cost: v.cost * factor })),
    terms: model.terms.map((t) => (isConstraint(t) ? t : { ...t, weight: t.weight * factor })),
    Q: model.Q?.map((row) => times(row, factor)),
    constant: model.constant * factor,
    unit: model.unit * factor,
  };
};

/** Writes far bounds where there were none. On an unbounded model they are those that mean none. */
const idleBounds: Disguise = (model, { random, status }) => {
  const size = status === "unbounded" ? random.pick([NO_BOUND, 1e30]) : random.powerOfTen(6, 30);
  const reach = model.variables.map(({ anchor, unit }) => 1e4 * (Math.abs(anchor) + unit));
  // `solve` takes a bound such as 2.7e20 at its word, which would give the model an optimum.
  const far = (least: number): number =>
    status === "unbounded" && least > size
      ? least > 1e30
        ? Infinity
        : 1e30
      : Math.max(size, least);
  const closed = ({ lower, upper }: Range, least: number): Range => ({
    lower: lower === -Infinity && random.chance(0.8) ? -far(least) : lower,
    upper: upper === Infinity && random.chance(0.8) ? far(least) : upper,
  });
  return {
    ...model,
    variables: model.variables.map((v, j) => ({ ...v, ...closed(v, reach[j]) })),
    rows: model.rows.map((row) => ({ ...row, ...closed(row, dotSize(row.a, reach)) })),
  };
};

const farGuess: Disguise = (model, { random }) => {
  const size = random.powerOfTen(4, 12);
  return {
    ...model,
    guess: model.variables.map((v) => v.anchor + size * v.unit * random.normal()),
  };
};

/** In the order in which they are applied. */
export const DISGUISES = {
  repeat,
  parallel,
  "big M": bigM,
  penalty,
  "big row": bigRow,
  shift,
  rows: rescaleRows,
  columns: rescaleColumns,
  objective: rescaleObjective,
  "idle bounds": idleBounds,
  "far guess": farGuess,
} satisfies Record<string, Disguise>;

export type DisguiseName = keyof typeof DISGUISES;

/** These move the optimum, so a model that is known by a closed form cannot take them. */
export const MOVING: readonly DisguiseName[] = ["parallel", "big M"];
