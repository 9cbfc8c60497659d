import { expect, it } from "vitest";
import { randomMatrix } from "../src/kernels/matrices.js";
import { isFlat } from "../src/kernels/memory.js";
import { timeProducts } from "../src/kernels/products.js";
import { measureCost } from "../src/kernels/scaling.js";

const size = { rows: 7, columns: 9 };

it("spreads a sparse matrix over all its rows and columns", () => {
  const { rowIndices, columnIndices } = randomMatrix({ ...size, nonzeros: 500 });
  expect([new Set(rowIndices).size, new Set(columnIndices).size]).toEqual([7, 9]);
});

it("times every variant that a layout has", () => {
  const names = (nonzeros) => Object.keys(timeProducts({ ...size, nonzeros }, 2, 1)).sort();
  expect(names()).toEqual(["conversion", "onePass", "plain", "simd", "threads"]);
  expect(names(30)).toEqual(["conversion", "plain", "simd", "threads"]);
});

it("measures an iteration", () => {
  const { entries, secondsPerIteration } = measureCost({ ...size, nonzeros: 30 }, 5);
  expect([entries, Number.isFinite(secondsPerIteration)]).toEqual([30, true]);
});

it("tells a leak from warming up", () => {
  expect(isFlat({ peaks: [80, 120, 125, 125] })).toBe(true);
  expect(isFlat({ peaks: [80, 100, 120, 140] })).toBe(false);
});
