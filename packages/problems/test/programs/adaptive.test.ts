import { expect, test } from "vitest";
import { seeded } from "#testing/random";
import { linearProgram } from "../../src/index.js";

/** A transportation problem in which supplies and costs each span four orders of magnitude. */
function transport(size) {
  const random = seeded(7);
  const spread = () => 10 ** random.uniform(-2, 2);
  const supplies = Array.from({ length: size }, spread);
  const demands = supplies.toReversed();
  const routes = Array.from({ length: size * size }, (_, k) => k);
  const A = {
    rows: 2 * size,
    columns: routes.length,
    rowIndices: routes.flatMap((k) => [Math.floor(k / size), size + (k % size)]),
    columnIndices: routes.flatMap((k) => [k, k]),
    values: routes.flatMap(() => [1, 1]),
  };
  const b = [...supplies, ...demands];
  return { c: routes.map(spread), A, rowLower: b, rowUpper: b };
}

test("a step for each coordinate saves most of the iterations on uneven data", () => {
  const program = transport(25);
  const strided = linearProgram(program, { maxIterations: 4000 });
  const uniform = linearProgram(program, { method: "pda", maxIterations: 3 * strided.iterations });
  expect([strided.status, uniform.status]).toEqual(["optimal", "iteration-limit"]);
});
