import { dense } from "@grpda/linalg";
import { expect, it } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { lasso } from "../../src/index.js";
import { asSparse, FORMS, randomProblem, TWISTS } from "./examples.js";

const IDENTITY = [
  [1, 0],
  [0, 1],
];

it.each([
  ["K = 0 and b = 0", [[0, 0]], [0], 1, [0, 0], 0],
  ["K = 0, b = 0 and λ = 0", [[0, 0]], [0], 0, [0, 0], 0],
  ["K = 0", [[0], [0]], [3, 4], 1, [0], 12.5],
  [
    "a zero column",
    [
      [1, 0],
      [0, 0],
    ],
    [3, 1],
    1,
    [2, 0],
    3,
  ],
  ["K = I", IDENTITY, [3, 0.5], 1, [2, 0], 2.625],
  ["λ = λ_max", IDENTITY, [3, 0.5], 3, [0, 0], 4.625],
  ["λ above λ_max", IDENTITY, [3, 0.5], 1e300, [0, 0], 4.625],
])("%s", (_, K, b, lambda, x, objective) => {
  for (const method of ["auto", "grpda-l"]) {
    const result = lasso(K, b, { lambda, method, tolerance: 1e-13 });
    expect(result.status).toBe("optimal");
    expectClose(result.x, x, method === "auto" ? 1e-12 : 1e-6);
    expect(result.objective).toBeCloseTo(objective, 11);
  }
});

it.each(FORMS)("constant columns explain nothing beside an intercept", (form) => {
  for (const method of ["auto", "grpda-l"]) {
    const result = lasso(
      form([
        [0.1, 0.7],
        [0.1, 0.7],
        [0.1, 0.7],
      ]),
      [1, 2, 6],
      { lambda: 1, intercept: true, method },
    );
    expect(result).toMatchObject({ status: "optimal", x: Float64Array.of(0, 0), intercept: 3 });
  }
});

it("a constant target is all intercept", () => {
  const result = lasso([[1], [2], [4]], [0.1, 0.1, 0.1], { lambda: 0, intercept: true });
  expect(result.status).toBe("optimal");
  expectClose([...result.x, result.intercept], [0, 0.1], 1e-15);
});

it.each([dense, asSparse])(
  "an offset of 1e9 in the columns and the target moves only the intercept",
  (form) => {
    const { K, b } = randomProblem(5, TWISTS["ties from small integers"]);
    const options = { lambda: 0.7, intercept: true, tolerance: 1e-12 };
    const far = lasso(
      form(K.map((row) => row.map((entry) => entry + 1e9))),
      b.map((entry) => entry + 1e9),
      options,
    );
    expect(far.status).toBe("optimal");
    expect(far.objective / lasso(K, b, options).objective).toBeCloseTo(1, 11);
  },
);

it("nearly dependent unpenalised columns are not taken for dependent", () => {
  const K = [
    [1, 1],
    [1, 1],
    [1, 1 + 1e-9],
  ];
  const result = lasso(K, [0, 0, 1], { lambda: 0, maxIterations: 200 });
  expect(result.objective - result.gap).toBeLessThan(1e-6);
  expect(result.status === "optimal").toBe(result.objective < 1e-6);
});
