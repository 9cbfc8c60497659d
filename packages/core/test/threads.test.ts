import { dense } from "@grpda/linalg";
import { l1, squaredDistance } from "@grpda/prox";
import { expect, it, vi } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { solve } from "../src/index.js";

const random = seeded(1);
const K = dense({ rows: 600, columns: 700, data: random.vector(600 * 700) });
const problem = { K, g: l1(20), f: squaredDistance(random.vector(600)) };

it("hands threads to the matrix, and repeats its answer to the bit", () => {
  const withThreads = vi.spyOn(K, "withThreads");
  const [alone, first, second] = [1, 2, 2].map((threads) =>
    solve(problem, { threads, tolerance: 1e-10 }),
  );
  expect(withThreads).toHaveBeenCalledWith(2);
  expect(first.status).toBe("optimal");
  expect(second.x).toEqual(first.x);
  expectClose(first.x, alone.x, 1e-6);
});

it("refuses a number of threads that is not a positive integer", () => {
  expect(() => solve(problem, { threads: 1.5 })).toThrow("threads is 1.5");
});
