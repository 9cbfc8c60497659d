import { vector } from "../../instances/arrays.js";
import { boundRows, isBound, type Model, type Truth } from "../model.js";
import { type Fractions, solveComplementarity } from "./complementarity.js";
import { Dyadic } from "./dyadic.js";

const { ZERO, ONE, of } = Dyadic;
const HALF = of(0.5);

/** a·x + offset ≥ 0, or = 0. Missing entries of `a` are zero. */
interface Side {
  readonly a: readonly Dyadic[];
  readonly offset: Dyadic;
  readonly isEquation: boolean;
}

/** min ½xᵀQx + c·x + constant over the sides. Variables beyond those of Q are at least 0. */
interface Program {
  readonly Q: Dyadic[][];
  readonly c: Dyadic[];
  constant: Dyadic;
  readonly sides: Side[];
}

/** The answer to a piecewise linear or quadratic model, in exact arithmetic on its doubles. */
export function exactAnswer(model: Model): Truth {
  const program = toProgram(model);
  const { Q, c, constant } = program;
  const pointOf = ({ numerators, denominator }: Fractions): number[] =>
    Q.map((_, j) => numerators[j].over(denominator));
  const solution = stationaryPoint(program);
  if (!solution) {
    const flat = { Q: Q.map((row) => row.map(() => ZERO)), c: c.map(() => ZERO) };
    const feasible = stationaryPoint({ ...program, ...flat });
    return feasible ? { status: "unbounded", x: pointOf(feasible) } : { status: "infeasible" };
  }
  const { numerators, denominator: d } = solution;
  const timesX = (a: readonly Dyadic[]): Dyadic =>
    a.reduce((sum, entry, j) => sum.plus(entry.times(numerators[j])), ZERO);
  const linear = timesX(c).plus(constant.times(d)).times(d);
  const objective = timesX(Q.map(timesX)).times(HALF).plus(linear).over(d.times(d));
  return { status: "optimal", objective, x: pointOf(solution) };
}

function toProgram(model: Model): Program {
  const n = model.variables.length;
  const program: Program = {
    Q: vector(n, (i) => vector(n, (j) => of(model.Q?.[i][j] ?? 0))),
    c: model.variables.map(({ cost }) => of(cost)),
    constant: of(model.constant),
    sides: [],
  };
  const { Q, c, sides } = program;
  for (const { a, lower, upper } of [...model.rows, ...boundRows(model)]) {
    const isEquation = lower === upper;
    if (isBound(lower)) sides.push({ a: a.map(of), offset: of(-lower), isEquation });
    if (isBound(upper) && !isEquation)
      sides.push({ a: a.map((t) => of(-t)), offset: of(upper), isEquation });
  }
  for (const { kind, A, b, weight } of model.terms) {
    if (kind !== "l1" && kind !== "squares") throw new Error(`"${kind}" has no rational optimum`);
    for (const [i, row] of A.entries()) {
      const [a, offset, w] = [row.map(of), of(-b[i]), of(weight)];
      // With r = a·x + offset, |r| is r + 2s for the least s ≥ 0 with r + s ≥ 0.
      const slope = kind === "l1" ? w : w.times(offset);
      for (let j = 0; j < n; j++) c[j] = c[j].plus(slope.times(a[j]));
      program.constant = program.constant.plus(
        slope.times(offset).times(kind === "l1" ? ONE : HALF),
      );
      if (kind === "l1") {
        sides.push({ a: [...c.map((_, j) => a[j] ?? ZERO), ONE], offset, isEquation: false });
        c.push(of(2 * weight));
      } else {
        for (let j = 0; j < n; j++) Q[j] = Q[j].map((t, k) => t.plus(w.times(a[j]).times(a[k])));
      }
    }
  }
  return program;
}

/** Solves the Karush-Kuhn-Tucker conditions, for x followed by the multipliers. */
function stationaryPoint({ Q, c, sides }: Program): Fractions | undefined {
  const gradients = c.map((cost, j) => [
    ...c.map((_, k) => Q[j]?.[k] ?? ZERO),
    ...sides.map(({ a }) => (a[j] ?? ZERO).negated()),
    cost,
  ]);
  const slacks = sides.map(({ a, offset }) => [
    ...vector(c.length + sides.length, (j) => a[j] ?? ZERO),
    offset,
  ]);
  const isFree = [...c.map((_, j) => j < Q.length), ...sides.map(({ isEquation }) => isEquation)];
  return solveComplementarity([...gradients, ...slacks], isFree);
}
