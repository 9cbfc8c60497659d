import { elasticNet, l1, squaredDistance } from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { iterate, solve } from "../src/index.js";
import reference from "./fixtures/iterates.json";
import { withoutCapabilities } from "./support.js";

// The fixture holds iterates from an independent NumPy implementation.
const { K, b, x0, y0, cases } = reference;
const penalties = { l1: l1(0.5), elasticNet: elasticNet(0.5, 1) };

describe.each(cases)("$method", ({ method, g, options, iterates, extraTrials }) => {
  const settings = { ...options, method, x0, y0, tolerance: 0 };

  it.each([
    ["the affine recurrence", squaredDistance(b)],
    ["a product for each trial", withoutCapabilities(squaredDistance(b))],
  ])("matches the reference with %s", (_, f) => {
    const problem = { K, g: penalties[g], f };
    const states = [...iterate(problem, { ...settings, maxIterations: 20 })];
    for (const [count, expected] of Object.entries(iterates)) {
      const result = solve(problem, { ...settings, maxIterations: Number(count) });
      for (const { x, y } of [result, states[count - 1]]) {
        expectClose(x, expected.x, 1e-12);
        expectClose(y, expected.y, 1e-12);
      }
    }
    expect(states[19].extraTrials).toBe(extraTrials);
  });
});
