import { describe, expect, it } from "vitest";
import { caseOf } from "../src/disguises/cases.js";
import { Dyadic } from "../src/disguises/exact/dyadic.js";
import { exactAnswer } from "../src/disguises/exact/optimum.js";
import { determinedValue, recheckGame } from "../src/disguises/games.js";
import { judge } from "../src/disguises/judge.js";
import { OWN_LIBRARY } from "../src/disguises/library.js";
import { anchorOf, objectiveAt } from "../src/disguises/model.js";
import { determinedAnswer } from "../src/disguises/oracle.js";
import { program } from "../src/disguises/originals.js";
import { recheck } from "../src/disguises/recheck.js";
import { Random } from "../src/instances/random.js";

const variable = (own = {}) => ({ lower: 0, upper: Infinity, cost: 0, anchor: 0, unit: 1, ...own });
const free = (own = {}) => variable({ lower: -Infinity, ...own });
const modelOf = (own) => ({ rows: [], terms: [], constant: 0, unit: 1, ...own });
const atLeast = (a, lower) => ({ a, lower, upper: Infinity });

describe("the exact solver", () => {
  it("adds and multiplies doubles without rounding", () => {
    expect(Dyadic.residual([1e30, 1, -1e30], [3, 0.1, 3]).toNumber()).toBe(0.1);
    expect(Dyadic.residual([1 + 2 ** -52], [1 - 2 ** -52], 1).toNumber()).toBe(-(2 ** -104));
    expect(Dyadic.of(-5e-20).over(Dyadic.of(3))).toBe(-5e-20 / 3);
  });

  it.each(["optimal", "degenerate", "infeasible", "unbounded"])(
    "finds what %s programs were built to have",
    (outcome) => {
      for (let seed = 0; seed < 100; seed++) {
        const { model, status } = program(outcome, seed % 2 === 0, new Random(seed));
        const objective = status === "optimal" ? objectiveAt(model, anchorOf(model)) : undefined;
        const answer = exactAnswer(model);
        expect([answer.status, answer.objective]).toEqual([status, objective]);
      }
    },
  );

  it("finds a median, a mean and a soft threshold", () => {
    const term = (kind, b, weight = 1) => ({ kind, A: b.map(() => [1]), b, weight });
    const best = (...terms) => exactAnswer(modelOf({ variables: [free()], terms }));
    expect(best(term("l1", [1, 2, 9]))).toMatchObject({ x: [2], objective: 8 });
    expect(best(term("squares", [1, 2, 9]))).toMatchObject({ x: [4], objective: 19 });
    expect(best(term("squares", [-5]), term("l1", [0], 2))).toMatchObject({
      x: [-3],
      objective: 8,
    });
  });

  it("leaves out a wedge only when rounding moves its tip", () => {
    const wedge = (delta) => {
      const rows = [atLeast([1, -1], 1), atLeast([-1, 1 + delta], 0)];
      const model = modelOf({ variables: [variable(), variable({ cost: 1 })], rows });
      return determinedAnswer(model, { model, status: "optimal" }, new Random(1));
    };
    expect(wedge(2 ** -20).objective).toBe(2 ** 20);
    expect(wedge(1e-13)).toBeUndefined();
  });
});

describe("the judge", () => {
  const verdict = (model, claim) =>
    recheck(model, exactAnswer(model), { claim, weighed: model.rows }).verdict;

  it("holds a point to the optimum, and each row to its own size", () => {
    const variables = [variable({ anchor: 1e9 }), variable({ cost: 1 })];
    const model = modelOf({ variables, rows: [atLeast([1, 0], 1e9), atLeast([0, 1], 2)] });
    const optimal = (x, objective) => verdict(model, { status: "optimal", x, objective });
    expect(optimal([1e9, 2], 2)).toBe("solved");
    expect(optimal([1e9, 2.001], 2)).toBe("wrong optimum");
    expect(optimal([1e9, 2], 2.001)).toBe("wrong optimum");
    expect(optimal([1e9 - 0.01, 2], 2)).toBe("wrong optimum");
    expect(verdict(model, { status: "infeasible" })).toBe("wrong status");
    expect(verdict(model, { status: "iteration-limit" })).toBe("limit");
  });

  it("rechecks both kinds of ray", () => {
    const clash = modelOf({ variables: [free()], rows: [atLeast([1], 1), atLeast([-2], 0)] });
    const weights = (ray) => verdict(clash, { status: "infeasible", x: [0], ray });
    expect([[-2, -1], [2, 1], [-2, -1.001], [0, 0], undefined].map(weights)).toEqual([
      "solved",
      ...Array(4).fill("wrong ray"),
    ]);
    const variables = [variable({ cost: -1 }), variable()];
    const open = modelOf({ variables, rows: [atLeast([-1, 1], 0)] });
    const direction = (ray) => verdict(open, { status: "unbounded", x: [0, 0], ray });
    expect(
      [
        [1, 1],
        [1, 0.999],
        [0, 1],
      ].map(direction),
    ).toEqual(["solved", "wrong ray", "wrong ray"]);
  });

  it("is not softened by a dominated payoff", () => {
    const game = {
      K: [
        [3, 1, 1e30],
        [1, 2, 1e30],
      ],
      origin: 0,
      unit: 1,
    };
    expect(determinedValue(game)).toBe(5 / 3);
    const columnStrategy = [1 / 3, 2 / 3, 0];
    const played = (rowStrategy) =>
      recheckGame(game, 5 / 3, { status: "optimal", value: 5 / 3, rowStrategy, columnStrategy })
        .verdict;
    expect([played([1 / 3, 2 / 3]), played([0.5, 0.5])]).toEqual(["solved", "wrong optimum"]);
  });

  it("gives the same case for a seed, and counts an exception against the library", () => {
    expect(caseOf(1234).build().problem).toEqual(caseOf(1234).build().problem);
    const linearProgram = () => {
      throw new Error("refused");
    };
    expect(judge(caseOf(0), { ...OWN_LIBRARY, linearProgram }, {}).verdict).toBe("error");
  });
});
