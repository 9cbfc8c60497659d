import { fit } from "@grpda/problems";
import { expect, it } from "vitest";
import { disguisedFit, judgeFit } from "../src/disguises/fits.js";

const verdictsOf = (count, solve) =>
  Array.from({ length: count }, (_, seed) => ({ seed, ...judgeFit(disguisedFit(seed), solve) }));

it("fits in disguise are solved, and none wrongly", () => {
  expect(verdictsOf(400, fit).filter(({ verdict }) => verdict !== "solved")).toEqual([]);
});

it.each([
  ["a worse model", (model) => ({ ...model, intercept: 1.1 * model.intercept + 1e9 })],
  ["another objective", (model) => ({ ...model, objective: 0.999 * model.objective })],
])("the judge objects to %s", (_, spoil) => {
  const verdicts = verdictsOf(20, (...given) => spoil(fit(...given)));
  expect(new Set(verdicts.map(({ verdict }) => verdict))).toEqual(new Set(["wrong"]));
});
