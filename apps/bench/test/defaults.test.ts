import { expect, test } from "vitest";
import { CASES, VARIANTS } from "../src/defaults/cases.js";
import { checkMethodsExist, sharesOf } from "../src/defaults/profile.js";

const small = { rows: 20, columns: 30, seed: 1 };

test.each(CASES)("every variant solves a small $family $instance", ({ prepare, accuracy }) => {
  const solve = prepare(small);
  for (const variant of Object.values(VARIANTS)) {
    const { summary, gap } = solve(variant);
    expect(summary.status).toBe("optimal");
    expect(Math.abs(gap())).toBeLessThanOrEqual(accuracy);
  }
  expect(solve({ maxIterations: 0, polish: false }).gap()).toBeGreaterThan(1e-3);
});

test("the paper's best is the least count of its row", () => {
  const counts = CASES.map(({ published }) => published);
  expect(counts).toEqual([45_645, 75_467, 145_527, undefined, 2450, 1759, 7480]);
});

test("the profile's methods are in the library, and a lost one is an error", () => {
  expect(() => checkMethodsExist()).not.toThrow();
  expect(() => checkMethodsExist([{ "core/src/driver/run.ts": ["renamed"] }])).toThrow(
    "no method renamed",
  );
  expect(() => checkMethodsExist([{ "core/src/moved.ts": ["check"] }])).toThrow("no method check");
});

test("a sample belongs to polishing before checking, wherever it is below them", () => {
  const node = (id, functionName, hitCount, ...children) => ({
    id,
    callFrame: { functionName },
    hitCount,
    children,
  });
  const nodes = [
    node(1, "(root)", 0, 2, 3, 7),
    node(2, "step", 60),
    node(3, "check", 5, 4, 5),
    node(4, "maxAbs", 5),
    node(5, "propose", 20, 6),
    node(6, "offer", 10),
    node(7, "post", 1000),
  ];
  expect(sharesOf({ nodes })).toEqual({ checking: 0.1, polishing: 0.3 });
});
