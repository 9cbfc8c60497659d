import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import * as P from "../src/index.js";

const vector = (...entries) => Float64Array.from(entries);

test("the prox of the conjugate of ℓ1 may be written in place", () => {
  const v = vector(0.1);
  P.conjugate(P.l1()).prox(v, 3, v);
  expect(v[0]).toBe(0.1);
});

test("value and prox of a translated ℓ1 agree on the centre", () => {
  const f = P.translate(P.l1(), [1, 2]);
  expect(f.value(vector(1, 2))).toBe(0);
  expect(P.prox(f, [4, 2.5])).toEqual(vector(3, 2));
});

test("Huber is x²/2 up to delta", () => {
  expect(P.prox(P.huber(1), [1.5, 3])).toEqual(vector(0.75, 2));
});

test("the simplex projection loses nothing to a huge offset", () => {
  expectClose(P.prox(P.simplex(), [0.5, 0.2, -1, 0.6]), [0.4, 0.1, 0, 0.5], 1e-15);
  expect(P.prox(P.simplex(), [1e15 + 0.5, 1e15, 0])).toEqual(vector(0.75, 0.25, 0));
  expect(P.prox(P.simplex(), [1e300, -1e300, 1e300])).toEqual(vector(0.5, 0, 0.5));
});
