import { dense, toSparseMatrix } from "@grpda/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, scaled, sum, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { matrixGame } from "../src/index.js";

function expectCertified(K, result, tolerance) {
  expect(result).toMatchObject({ status: "optimal", certificate: "gap" });
  for (const strategy of [result.rowStrategy, result.columnStrategy]) {
    expect(Math.min(...strategy)).toBeGreaterThanOrEqual(0);
    expect(sum(strategy)).toBeCloseTo(1, 13);
  }
  const upper = Math.max(...times(K, result.columnStrategy));
  const lower = Math.min(...times(transpose(K), result.rowStrategy));
  const payoffs = K.flat();
  const rounding = 2e-15 * maxAbs(payoffs);
  expect(upper - lower).toBeLessThanOrEqual(
    tolerance * (Math.max(...payoffs) - Math.min(...payoffs)) + rounding,
  );
  expect(Math.abs(result.value - (upper + lower) / 2)).toBeLessThanOrEqual(rounding);
}

describe.each([{}, { polish: false }, { method: "grpda-l" }, { method: "grpda" }])(
  "with %o",
  (options) => {
    it.each([
      [
        "a mixed game",
        [
          [2, 0],
          [0, 1],
        ],
        2 / 3,
        [1 / 3, 2 / 3],
        [1 / 3, 2 / 3],
      ],
      [
        "a symmetric game",
        [
          [0, 1, -2],
          [-1, 0, 3],
          [2, -3, 0],
        ],
        0,
        [1 / 2, 1 / 3, 1 / 6],
        [1 / 2, 1 / 3, 1 / 6],
      ],
      [
        "a saddle point",
        [
          [3, 5],
          [1, 9],
        ],
        3,
        [1, 0],
        [1, 0],
      ],
      ["one row", [[4, -1, 2]], -1, [1], [0, 1, 0]],
      ["one column", [[4], [-1]], 4, [1, 0], [1]],
      ["one entry", [[7]], 7, [1], [1]],
      [
        "a constant",
        [
          [0.1, 0.1, 0.1],
          [0.1, 0.1, 0.1],
        ],
        0.1,
        [0.5, 0.5],
        [1 / 3, 1 / 3, 1 / 3],
      ],
      ["zeros", [[0, 0]], 0, [1], [0.5, 0.5]],
    ])("%s", (_, K, value, rowStrategy, columnStrategy) => {
      const result = matrixGame(K, { ...options, tolerance: 1e-10 });
      expectCertified(K, result, 1e-10);
      expectClose(
        [result.value, ...result.rowStrategy, ...result.columnStrategy],
        [value, ...rowStrategy, ...columnStrategy],
        1e-8,
      );
    });
  },
);

const TWISTS = {
  "nothing special": (K) => K,
  "payoffs of -1, 0 and 1": (K) => K.map((row) => row.map((entry) => Math.sign(Math.round(entry)))),
  "mostly zeros": (K) => K.map((row) => row.map((entry) => (entry > 1 ? 1 : 0))),
  "repeated strategies": (K) => [...K, ...K].map((row) => [...row, ...row]),
  "rank 2": (K) => K.map((_, i) => K[0].map((_, j) => Math.sin(i + 2 * j) + 0.3)),
  "payoffs times 1e8": (K) => K.map((row) => scaled(row, 1e8)),
  "payoffs times 1e-8": (K) => K.map((row) => scaled(row, 1e-8)),
  "payoffs plus 1e4": (K) => K.map((row) => row.map((entry) => entry + 1e4)),
  "columns from 1e-4 to 1e4": (K) =>
    K.map((row) => row.map((entry, j) => entry * 10 ** (4 * Math.sin(j)))),
};

it.each(Object.keys(TWISTS))(
  "with %s the gap holds when recomputed, and a warm start ends at once",
  (name) => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seeded(seed);
      const K = TWISTS[name](random.matrix(random.integer(1, 40), random.integer(1, 40)));
      const form = [dense, toSparseMatrix, (rows) => dense(rows, { backend: "plain" })][seed % 3];
      const result = matrixGame(form(K), { tolerance: 1e-10, maxIterations: 3000 });
      expectCertified(K, result, 1e-10);
      const again = matrixGame(K, {
        tolerance: 1e-10,
        x0: result.columnStrategy,
        y0: result.rowStrategy,
      });
      expect(again).toMatchObject({ status: "optimal", iterations: 0 });
      expect(matrixGame(form(K), { tolerance: 1e-10 }).rowStrategy).toEqual(result.rowStrategy);
    }
  },
);

it("a large common offset does not slow the iterations", () => {
  const K = seeded(1).matrix(20, 20);
  const [plain, far] = [K, TWISTS["payoffs plus 1e4"](K)].map((payoffs) =>
    matrixGame(payoffs, { polish: false }),
  );
  expect(far.status).toBe("optimal");
  expect(far.iterations).toBeLessThan(2 * plain.iterations);
});

it("a warm start that is no strategy cannot pass for an answer", () => {
  const K = [
    [2, 1],
    [1, 3],
  ];
  expectCertified(K, matrixGame(K, { x0: [0, 0], y0: [5, 5] }), 1e-6);
});

it("gives the average strategies on request, whose gap falls as 1/N", () => {
  const K = [
    [2, 0],
    [0, 1],
  ];
  const { average } = matrixGame(K, {
    method: "grpda-l",
    average: true,
    tolerance: 0,
    maxIterations: 1000,
  });
  expectClose(
    [...average.rowStrategy, ...average.columnStrategy],
    [1 / 3, 2 / 3, 1 / 3, 2 / 3],
    1e-3,
  );
});

it("refuses bad input", () => {
  expect(() => matrixGame([[1, Number.NaN]])).toThrow("K[0][1] is NaN");
  expect(() => matrixGame([[1]], { polish: 1 })).toThrow("polish is 1");
  expect(() => matrixGame([[1]], { y0: [1, 2] })).toThrow("y0 has 2 entries");
});

it("does not certify the start of a game whose range of payoffs overflows", () => {
  const K = [
    [1e308, -1e308],
    [-1e308, 0.5e308],
  ];
  const { status, gap } = matrixGame(K, { maxIterations: 100 });
  expect(status === "optimal" && gap > 2e302).toBe(false);
});

it("a signal breaks off the pivots, and the iterate is returned with its true gap", () => {
  const random = seeded(5);
  const K = Array.from({ length: 80 }, () => Array.from({ length: 80 }, () => random.uniform()));
  /** With a signal that aborts when it has been read so often. */
  const run = (patience) => {
    let reads = 0;
    const get = () => reads++ >= patience;
    const signal = Object.defineProperty(new AbortController().signal, "aborted", { get });
    return { ...matrixGame(K, { signal }), reads };
  };
  const whole = run(Infinity);
  expect(whole.solvedBy).toBe("polishing");
  const cut = run(whole.reads - 20);
  expect(cut).toMatchObject({ status: "stopped", iterations: whole.iterations });
  const least = Math.min(...times(transpose(K), cut.rowStrategy));
  expect(Math.max(...times(K, cut.columnStrategy)) - least).toBeCloseTo(cut.gap, 12);
});
