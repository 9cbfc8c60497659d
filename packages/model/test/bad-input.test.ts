import { fileURLToPath } from "node:url";
import { l1, simplex } from "@grpda/prox";
import ts from "typescript";
import { expect, test } from "vitest";
import {
  apply,
  InputError,
  maximize,
  minimize,
  norm1,
  norm2,
  parameter,
  quadratic,
  stack,
  sumSquares,
  times,
  total,
  variable,
} from "../src/index.js";

const x = variable(3, { name: "x" });
const y = variable(2, { name: "y" });
const X = variable([2, 3], { name: "X" });
const result = minimize(sumSquares(x));

test.each([
  ['plus needs equal shapes, but has "x" (3 entries) and "y" (2 entries)', () => x.plus(y)],
  ['an expression in "x" (2 entries) and the data (3 entries)', () => x.slice(1).atMost([1, 2, 3])],
  ['"X" (2×3) and an expression in "X" (3×2)', () => X.equals(X.transpose())],
  ['total needs equal shapes, but has "x"', () => total([x, 1, y])],
  ['times cannot apply a 1×2 matrix to "x"', () => times([[1, 2]], x)],
  ['times cannot multiply "X" (2×3) by a 2×1', () => times(X, [[1], [2]])],
  ["write x.times(2)", () => times(2, x)],
  ['f takes 2 entries, but is given "x"', () => apply(l1([1, 2]), x)],
  ["set must be a convex function", () => x.within(simplex)],
  ['must be square and fit "x"', () => quadratic([[1]], x)],
  [
    "semidefinite",
    () =>
      minimize(
        quadratic(
          [
            [1, 2],
            [2, 1],
          ],
          y,
        ),
      ),
  ],
  [
    "semidefinite",
    () =>
      minimize(
        quadratic(
          [
            [1, 2],
            [2, 1],
          ],
          y,
        ).plus(norm1(y)),
      ),
  ],
  ['at has the index 3, which is outside "x"', () => x.at(3)],
  ["slice has the index 1.5", () => x.slice(1.5)],
  ['For "x" (3 entries), indices[1] is 7', () => x.pick([0, 7])],
  ['row needs a matrix, but has "x"', () => x.row(0)],
  ["[1] is NaN", () => x.plus([1, Number.NaN, 3])],
  ["is Infinity", () => x.atLeast(Infinity)],
  ["not undefined", () => x.minus(undefined)],
  ['not "3"', () => x.times("3")],
  ["join them with stack", () => sumSquares([x.at(0), x.at(1)])],
  ["shape is 0", () => variable(0)],
  ['Unknown option "integer"', () => variable({ integer: true })],
  [
    'lower needs equal shapes, but has "z" (3 entries)',
    () => variable(3, { name: "z", lower: [0, 0] }),
  ],
  ['"p" (2 entries) and the data (3 entries)', () => parameter(2, { name: "p" }).set([1, 2, 3])],
  ['call set on "p"', () => minimize(sumSquares(y.minus(parameter(2, { name: "p" }))))],
  ["is a product of variables", () => x.dot(x)],
  ["is a product of variables", () => times(X, x)],
  ["is a product of variables", () => norm1(x).times(y.at(0))],
  ['sumSquares of "x" is convex, but it is being maximised', () => maximize(sumSquares(x))],
  [
    'norm2 of "y" is convex, but it has a negative weight',
    () => minimize(norm1(x).minus(norm2(y))),
  ],
  ["bounded from above but not from below", () => minimize(0, [norm2(x).atLeast(1)])],
  ["An equation on a term", () => norm2(x).equals(1)],
  ["An equation on a term", () => x.sum().equals(norm2(x))],
  ["must be affine", () => sumSquares(norm1(x))],
  ["needs a scalar", () => norm2(x).atMost(y)],
  ["JavaScript's operators do not work", () => x + y],
  ["JavaScript's operators do not work", () => norm1(x) <= 1],
  ['objective must be a scalar, but is "x"', () => minimize(x)],
  ["The model has no variables", () => minimize(1)],
  ['constraints[1] is "x" (3 entries)', () => minimize(0, [x.atMost(1), x])],
  ["Options come third", () => minimize(norm1(x), { tolerance: 1 })],
  ['Unknown option "tol"', () => minimize(norm1(x), [], { tol: 1 })],
  ["x0 is an option of solve", () => minimize(norm1(x), [], { x0: [1, 2, 3] })],
  ['"y" has no value', () => result.value(stack([x, y]))],
  ["not one of the model's", () => result.dual(x.atMost(1))],
])("%s", (message, act) => {
  expect(act).toThrow(InputError);
  expect(act).toThrow(message);
});

test("the type checker takes what is convex, and refuses what is plainly not", () => {
  const inPackage = (path) => fileURLToPath(new URL(path, import.meta.url));
  const { options } = ts.getParsedCommandLineOfConfigFile(
    inPackage("../tsconfig.json"),
    {},
    ts.sys,
  );
  const file = inPackage("typed.ts");
  const program = ts.createProgram([file], options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(
    errors.map(({ start, messageText }) => [
      start,
      ts.flattenDiagnosticMessageText(messageText, "\n"),
    ]),
  ).toEqual([]);
});
