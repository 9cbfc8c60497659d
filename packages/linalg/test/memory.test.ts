import { SparseMatrix } from "ml-sparse-matrix";
import { afterEach, expect, it, vi } from "vitest";
import { expectClose, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { dense, multiply, sparse } from "../src/index.js";
import { release } from "../src/internal.js";

afterEach(() => {
  vi.useRealTimers();
  vi.resetModules();
});

it("keeps small matrices intact while many more come and go", () => {
  const random = seeded(2);
  const kept = Array.from({ length: 300 }, () => random.matrix(70, 70)).map((rows, k) => ({
    rows,
    K: k % 2 ? dense(rows) : sparse(new SparseMatrix(rows)),
  }));
  const x = random.vector(70);
  for (const { rows, K } of [...kept, ...kept]) expectClose(multiply(K, x), times(rows, x));
  for (const { rows, K } of kept.slice(0, 2)) {
    K.forEachNonzero((i, j, value) => {
      multiply(kept[(70 * i + j) % kept.length].K, x);
      expect(value).toBe(rows[i][j]);
    });
  }
});

it("holds more live matrices on the SIMD path than there can be WebAssembly memories", () => {
  const matrices = Array.from({ length: 20_000 }, (_, k) => dense([[k]]));
  expect(matrices.every((K, k) => K.backend === "simd" && multiply(K, [2])[0] === 2 * k)).toBe(
    true,
  );
});

it("lets spare memory go after a while without use", async () => {
  vi.resetModules();
  vi.useFakeTimers();
  const { Block } = await import("../src/kernels/block.js");
  const reuses = (milliseconds) => {
    const block = new Block(200_000);
    block.release();
    vi.advanceTimersByTime(milliseconds);
    return new Block(200_000).heap === block.heap;
  };
  expect([20_000, 20_000, 20_000, 70_000, 20_000].map(reuses)).toEqual([
    true,
    true,
    true,
    false,
    true,
  ]);
});

it("gives the memory of a released matrix to the next, zeroed, and refuses the old one", () => {
  const filled = (rows, columns, value) =>
    dense({ rows, columns, data: new Float64Array(rows * columns).fill(value) });
  const first = filled(400, 400, 3);
  first.apply(new Float64Array(400).fill(Number.NaN), new Float64Array(400));
  release(first);
  release(first);
  const [second, third] = [filled(400, 399, 1), filled(400, 399, 2)];
  expect(second.block.heap).toBe(first.block.heap);
  expect(third.block.heap).not.toBe(first.block.heap);
  expect(multiply(second, Array(399).fill(1)).every((entry) => entry === 399)).toBe(true);
  expect(() => multiply(first, Array(400).fill(1))).toThrow("after its release");
});

it("leaves nothing of an earlier matrix in memory that it reuses without clearing", () => {
  const flat = (columns, entry) => ({
    rows: 500,
    columns,
    data: new Float64Array(500 * columns).fill(entry),
  });
  release(dense(flat(402, 7)));
  const K = dense(flat(401, 1));
  expect([...K.entries().subarray(400, 403)]).toEqual([1, 0, 1]);
  expect(multiply(K, new Float64Array(401).fill(2))).toEqual(new Float64Array(500).fill(802));
});
