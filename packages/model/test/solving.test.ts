import * as prox from "@grpda/prox";
import { describe, expect, test } from "vitest";
import { seeded } from "#testing/random";
import {
  apply,
  maximize,
  maximizeAsync,
  minimize,
  minimizeAsync,
  norm1,
  norm2,
  normInfinity,
  parameter,
  quadratic,
  stack,
  sumSquares,
  times,
  total,
  variable,
} from "../src/index.js";
import { EXACT, expectNear, matrixFree, solved } from "./support.js";

test("a linear program has its textbook values and prices, by either solver", async () => {
  const [doors, windows] = [variable({ lower: 0 }), variable({ lower: 0 })];
  const constraints = [
    doors.atMost(4),
    windows.times(2).atMost(12),
    doors.times(3).plus(windows.times(2)).atMost(18),
  ];
  const profit = doors.times(3).plus(windows.times(5)).plus(1);
  const results = [
    solved(profit, constraints, maximize),
    await maximizeAsync(profit, constraints, EXACT),
  ];
  expect(results.map(({ solver }) => solver)).toEqual(["linearProgram", "solve"]);
  for (const result of results) {
    expectNear([result.objective, result.value(doors), result.value(windows)], [37, 2, 6]);
    expectNear(constraints.map(result.dual), [0, 1.5, 1]);
    expect(result.violation()).toBeLessThan(1e-8);
    expectNear(result.violation(doors.atLeast(5)), 3);
  }
});

const A = [
  [2, 1, 0],
  [1, -1, 3],
  [0, 1, 1],
  [1, 1, 1],
];
const Q = [
  [2, 1, 0],
  [0, 2, 0],
  [0, 1, 1],
];
const TARGET = [3, -2, 1.5];

/** Each binds at the optimum. `r` moves its right-hand side. */
const CONSTRAINTS = {
  equals: (x, r) => x.sum().equals(r),
  atMost: (x, r) => x.dot([1, -1, 1]).atMost(r),
  atLeast: (x, r) => x.dot([-1, 2, 0]).atLeast(r),
  "a scaled bound": (x, r) => x.at(1).times(-2).atMost(r),
  "a matrix-free row": (x, r) =>
    times(matrixFree([[1, -1, 1]]), x)
      .at(0)
      .atMost(r),
  within: (x, r) => x.at(0).minus(r).within(prox.box(-1, 0.5)),
  ...Object.fromEntries(
    Object.entries({
      norm1,
      norm2,
      normInfinity,
      sumSquares,
      quadratic: (e) => quadratic(Q, e),
      apply: (e) => apply(prox.huber(0.5), e),
    }).flatMap(([name, f]) => [
      [`${name} below a number`, (x, r) => f(x.minus(0.1)).times(2).atMost(r)],
      [`${name} below an expression`, (x, r) => f(x).times(2).atMost(x.at(2).times(0.3).plus(r))],
    ]),
  ),
  "a sum of terms": (x, r) => norm2(x).plus(norm1(x).times(0.5)).atMost(r),
  "a concave term": (x, r) => x.at(0).times(3).minus(sumSquares(x)).atLeast(r),
  "an expression above a term": (x, r) => x.at(2).plus(3).atLeast(norm2(x).plus(r)),
};

describe.each([
  ["squares", minimize, (x) => sumSquares(x.minus(TARGET))],
  ["a maximum", maximize, (x) => x.at(0).minus(sumSquares(times(A, x.minus(TARGET))))],
  ["a norm", minimize, (x) => norm2(x.minus(TARGET))],
])("with %s, a dual is the slope of the objective", (_, solver, objective) => {
  test.each(Object.entries(CONSTRAINTS))("%s", (_, constrain) => {
    const x = variable(3);
    const at = (r) => {
      const constraint = constrain(x, r);
      const result = solved(objective(x), [constraint], solver);
      expect(result.violation(constraint)).toBeLessThan(1e-7);
      expectNear(result.value(objective(x)), result.objective);
      return { objective: result.objective, dual: result.dual(constraint) };
    };
    const slope = (at(1.001).objective - at(0.999).objective) / 0.002;
    expect(Math.abs(slope)).toBeGreaterThan(0.01);
    expectNear(at(1).dual / slope, 1, 1e-3);
  });
});

describe("closed forms", () => {
  const x = variable(3);
  const distance = sumSquares(x.minus(TARGET)).times(0.5);

  test.each([
    ["nothing but g", distance, [], TARGET],
    ["a soft threshold", distance.plus(norm1(x.times([1, -0.5, 2]))), [], [2, -1.5, 0]],
    [
      "a threshold within bounds",
      distance.plus(norm1(x)),
      [x.atMost([1, Infinity, 9])],
      [1, -1, 0.5],
    ],
    ["two sets", distance, [x.within(prox.simplex(2)), x.within(prox.box(0, 1.2))], [1.2, 0, 0.8]],
    ["a scaled set", distance, [x.times(-2).plus(4).within(prox.simplex(2))], [2, 1, 2]],
    [
      "uneven squares on a set",
      sumSquares(x.times([1, 1, 2])),
      [x.within(prox.simplex(9))],
      [4, 4, 1],
    ],
    [
      "squares on part of a set",
      sumSquares(x.slice(0, 2).minus(1)),
      [x.within(prox.simplex(9))],
      [1, 1, 7],
    ],
    ["two squares", distance.plus(sumSquares(x.minus(1)).times(1.5)), [], [1.5, 0.25, 1.125]],
    [
      "a quadratic",
      quadratic(
        [
          [2, 2, 0],
          [0, 2, 0],
          [0, 0, 1],
        ],
        x.minus(1),
      ).minus(x.sum().times(6)),
      [],
      [2, 2, 4],
    ],
    ["a term of no weight", distance.plus(apply(prox.point(), x).times(0)), [], TARGET],
    [
      "terms from a loop",
      total(
        [0, 1, 2].flatMap((i) => new Array(9).fill(0).map((_, k) => norm1(x.at(i).minus(k + i)))),
      ),
      [],
      [4, 5, 6],
    ],
  ])("%s", (_, objective, constraints, expected) => {
    const result = solved(objective, constraints);
    expectNear(result.value(x), expected, 1e-4);
    expectNear(result.objective, result.value(objective));
  });

  test("a user's function, with only a value and a prox, is a term and can be bounded", () => {
    const square = {
      value: (z) => z.reduce((sum, t) => sum + t * t, 0),
      prox: (v, step, out) => out.set(v.map((t) => t / (1 + 2 * step))),
    };
    expectNear(solved(distance.plus(apply(square, x))).value(x), [1, -2 / 3, 0.5], 1e-4);
    expectNear(solved(x.dot([3, 0, -4]), [apply(square, x).atMost(25)]).value(x), [-3, 0, 4], 1e-4);
  });

  test("a variable's own bounds hold exactly, and a set in g has a dual for each entry", () => {
    const bounded = variable(3, { upper: 0.7 });
    const result = solved(norm2(bounded.minus(TARGET)), [bounded.within(prox.simplex())]);
    expect(Math.max(...result.value(bounded))).toBe(0.7);
    const inSimplex = x.within(prox.simplex());
    expectNear(solved(distance, [inSimplex]).dual(inSimplex), [-2, 2, -1.5]);
  });
});

test.each([
  ["linearProgram", (x) => [x.sum(), [times(A, x).atLeast(1)]]],
  ["quadraticProgram", (x) => [sumSquares(times(A, x)), [x.sum().equals(1)]]],
  ["quadraticProgram", (x) => [quadratic(Q, x), []]],
  ["solve", (x) => [x.sum(), [times(matrixFree(A), x).atLeast(1)]]],
  ["solve", (x) => [norm1(x), [x.sum().equals(1)]]],
])("a model is handed to %s", (solver, make) => {
  expect(solved(...make(variable(3, { lower: 0 }))).solver).toBe(solver);
});

describe("a model without a solution", () => {
  const namesOf = ({ status, conflicts }) => [status, ...conflicts.map(({ name }) => name)];

  test.each([
    ["linear", (x) => x.sum()],
    ["quadratic", sumSquares],
    ["general", norm2],
  ])("names what conflicts, and nothing else, if it is %s", (_, objective) => {
    const [x, y] = [variable(2, { upper: 3, name: "x" }), variable(2, { lower: 0, name: "y" })];
    const demand = x.sum().atLeast(5).named("demand");
    const result = minimize(objective(stack([x, y])), [
      y.sum().atMost(1),
      demand,
      x.at(0).atMost(1),
    ]);
    expect(namesOf(result)).toEqual([
      "infeasible",
      "demand",
      "constraints[2]",
      'the bounds of "x"',
    ]);
    expect(result.conflicts[0].constraint).toBe(demand);
    expect([result.objective, result.dual(demand)]).toEqual([Infinity, Number.NaN]);
  });

  const x = variable(2, { name: "x" });
  test.each([
    ["bounds that cross", [x.sum().atMost(9), x.atLeast(2), x.at(1).atMost(1)], [1, 2]],
    ["a norm below zero", [x.atLeast(0), norm2(x).atMost(-1)], [1]],
    ["two discs", [norm2(x).atMost(1), norm2(x.minus(5)).atMost(1), x.sum().atMost(99)], [0, 1]],
    ["a false statement about data", [x.atLeast(0), parameter({ value: 2 }).atMost(1)], [1]],
  ])("%s", (_, constraints, places) => {
    const expected = places.map((k) => `constraints[${k}]`);
    expect(namesOf(minimize(sumSquares(x), constraints))).toEqual(["infeasible", ...expected]);
  });

  test("bounds that cross by rounding do not conflict", () => {
    expect(minimize(x.sum(), [x.times(3).atLeast(0.1 * 3), x.atMost(0.1)]).status).toBe("optimal");
  });

  test.each([x.sum(), x.sum().times(2).minus(norm2(x))])("or without a bound", (objective) => {
    expect(maximize(objective, [x.atLeast(0)])).toMatchObject({
      status: "unbounded",
      objective: Infinity,
    });
  });
});

describe("parameters", () => {
  test.each([
    ["a program", sumSquares],
    ["a general model", (e) => apply(prox.huber(), e)],
  ])("let %s be solved again, warm and without compiling", (_, loss) => {
    const random = seeded(2);
    const [x, b, price, weight] = [
      variable(20, { lower: 0 }),
      parameter(30),
      parameter(20),
      parameter(),
    ];
    const objective = loss(times(random.matrix(30, 20), x).minus(b))
      .times(weight)
      .plus(price.dot(x));
    const constraints = [x.sum().atMost(b.at(0).plus(4))];
    const data = random.vector(30);
    const results = [0, 1, 2].map((k) => {
      b.set(data.map((t) => t + 1e-4 * k));
      price.set(0.1 + 1e-4 * k);
      weight.set(2 + 1e-4 * k);
      return minimize(objective, [...constraints]);
    });
    const cold = minimize(objective.plus(0), constraints);
    expect(results.map(({ compileSeconds }) => compileSeconds > 0)).toEqual([true, false, false]);
    expect(results[2].iterations).toBeLessThan(cold.iterations);
    expectNear(results[2].objective / cold.objective, 1, 2e-6);
    expect(minimize(objective, constraints, { warmStart: false }).iterations).toBe(cold.iterations);
    expect(results[0].value(weight)).toBe(2);
  });

  test("that multiply a variable in a constraint are compiled in afresh", () => {
    const [x, a] = [variable(2, { lower: 0 }), parameter(2)];
    const [objective, constraints] = [x.sum(), [x.dot(a).atMost(6)]];
    const maxima = [
      [1, 2],
      [6, 3],
    ].map((values) => {
      a.set(values);
      return solved(objective, constraints, maximize).objective;
    });
    expectNear(maxima, [6, 2]);
  });

  test("a list of constraints that has grown is a new model", () => {
    const x = variable();
    const constraints = [x.atLeast(1)];
    minimize(x, constraints);
    constraints.push(x.atLeast(2));
    expect(minimize(x, constraints).objective).toBe(2);
  });
});

test("progress is in the user's own objective, and a signal stops the async form", async () => {
  const random = seeded(3);
  const x = variable(30);
  const loss = norm1(times(random.matrix(60, 30), x).minus(random.vector(60)));
  const seen = [];
  const { objective } = maximize(loss.negated().plus(1000), [], {
    onProgress: (check) => seen.push(check.objective),
  });
  expect(seen.at(-1)).toBeCloseTo(objective, 3);
  const result = await minimizeAsync(loss, [], { tolerance: 0, signal: AbortSignal.timeout(1) });
  expect([result.status, result.value(x).length]).toEqual(["stopped", 30]);
});

test.each([norm1, norm2])("watching a model changes no bit of its answer: %#", (norm) => {
  const [alone, watched] = [{}, { onProgress() {} }].map((options) => {
    const random = seeded(4);
    const x = variable(10);
    const misfit = times(random.matrix(30, 10), x).minus(random.vector(30));
    const result = minimize(norm(misfit), x.atLeast(0), options);
    return [result.value(x), result.objective, result.iterations, result.products];
  });
  expect(watched).toEqual(alone);
});

test("100,000 constraints and a sum as deep, all from a loop, are compiled and solved", () => {
  const n = 100_000;
  const x = variable(n + 1, { lower: 0 });
  const constraints = [];
  let cost = x.at(n).times(n + 1);
  for (let i = 0; i < n; i++) {
    constraints.push(x.at(i).plus(x.at(n)).atLeast(1));
    cost = cost.plus(x.at(i));
  }
  const result = minimize(cost, constraints);
  expectNear([result.objective / n, result.value(cost) / n, result.violation()], [1, 1, 0]);
});

test("a long recurrence, whose steps become variables, has the right values and prices", () => {
  const n = 600;
  const bought = variable(n, { lower: 0 });
  const stocks = [bought.at(0).minus(1)];
  for (let t = 1; t < n; t++) stocks.push(stocks[t - 1].plus(bought.at(t)).minus(1));
  const constraints = stocks.map((stock) => stock.atLeast(0));
  const result = solved(bought.dot(stocks.map((_, t) => (t === 1 ? 1 : 2))), constraints);
  expectNear(
    [result.objective, result.value(stocks[400]), result.dual(constraints[n - 1])],
    [n + 1, 199, 1],
    1e-4,
  );
  expectNear(result.value(bought.at(1)), n - 1, 1e-4);
});

test("says whether a program's answer is exact", () => {
  const x = variable(2, { lower: 0 });
  const constraints = [x.dot([3, 7]).atMost(10), x.dot([7, 3]).atMost(11)];
  expect(maximize(x.sum(), constraints)).toMatchObject({ status: "optimal", exact: true });
  expect(maximize(x.sum(), constraints, { maxIterations: 1 }).exact).toBe(false);
});
