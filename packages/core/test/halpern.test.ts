import { box, l1, squaredDistance } from "@grpda/prox";
import { expect, test } from "vitest";
import { expectClose, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { iterate, solve } from "../src/index.js";

test("without restarts, the iterates are T(w) of the printed recurrence", () => {
  const random = seeded(3);
  const K = random.matrix(4, 6);
  const b = random.vector(4);
  const [tau, beta] = [0.1, 2];
  const sigma = beta * tau;
  const [x0, y0] = [Array.from(random.vector(6)), Array.from(random.vector(4))];
  const options = { method: "halpern", restart: false, tau, beta, x0, y0, tolerance: 0 } as const;
  const problem = { K, g: box(-0.3, 0.4), f: squaredDistance(b) };
  let [x, y, k] = [x0, y0, 0];
  for (const state of iterate(problem, { ...options, maxIterations: 25 })) {
    const KTy = times(transpose(K), y);
    const xNext = x.map((v, j) => Math.min(Math.max(v - tau * KTy[j], -0.3), 0.4));
    const xReflected = xNext.map((v, j) => 2 * v - x[j]);
    const yNext = times(K, xReflected).map((v, i) => (y[i] + sigma * (v - b[i])) / (1 + sigma));
    expectClose(state.x, xNext);
    expectClose(state.y, yNext);
    expectClose(state.Kx, times(K, xNext));
    x = xReflected.map((v, j) => ((k + 1) * v + x0[j]) / (k + 2));
    y = yNext.map((v, i) => ((k + 1) * (2 * v - y[i]) + y0[i]) / (k + 2));
    k++;
  }
  expect(k).toBe(25);
});

test("it restarts by default, and agrees with the default method", () => {
  const random = seeded(4);
  const problem = { K: random.matrix(20, 30), g: l1(1), f: squaredDistance(random.vector(20)) };
  const result = solve(problem, { method: "halpern", tolerance: 1e-10, maxIterations: 2000 });
  expect(result).toMatchObject({ status: "optimal", method: "halpern" });
  expect(result.restarts).toBeGreaterThan(0);
  expect(result.objective).toBeCloseTo(solve(problem, { tolerance: 1e-10 }).objective, 8);
});
