import fc from "fast-check";
import { expect, test } from "vitest";
import * as P from "../src/index.js";
import { table } from "./table/index.js";

const HADAMARD = [
  [1, 1, 1, 1],
  [1, -1, 1, -1],
  [1, 1, -1, -1],
  [1, -1, -1, 1],
].map((row) => row.map((t) => t / 2));
const OFFSET = [0.3, -1.7, 0.9, 1.1];
const rules = {
  conjugate: (f) => P.conjugate(f),
  scale: (f) => P.scale(f, 0.7),
  translate: (f) => P.translate(f, OFFSET),
  addLinear: (f) => P.addLinear(f, OFFSET),
  addQuadratic: (f) => P.addQuadratic(f, 1.3, OFFSET),
  precompose: (f) => P.precompose(f, -1.9),
  precomposeOrthogonal: (f) => P.precomposeOrthogonal(f, HADAMARD),
  moreauEnvelope: (f) => P.moreauEnvelope(f, 0.6),
};

test("the laws survive any chain of rules", () => {
  const rows = table.filter((row) => row.oracleLength === undefined);
  const chain = fc.array(fc.constantFrom(...Object.keys(rules)), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    fc.constantFrom(...rows),
    chain,
    ({ make, dataScale = 1 }, names) => {
      const f = names.reduce((inner, name) => rules[name](inner), make(4));
      expect(f.conjugateValue).toBeDefined();
      const steps = [1e-6, 1, 1e6];
      expect(P.checkLaws(f, { size: 4, steps, dataScale: Math.max(dataScale, 10) })).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: Number(process.env.LAW_RUNS ?? 60) });
});
