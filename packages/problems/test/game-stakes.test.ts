import { dense, toSparseMatrix } from "@grpda/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { matrixGame } from "../src/index.js";

function matrixFree(K) {
  const stored = dense(K);
  return {
    rows: stored.rows,
    columns: stored.columns,
    apply: (x, out) => stored.apply(x, out),
    applyAdjoint: (y, out) => stored.applyAdjoint(y, out),
  };
}

const gapOf = (K, { rowStrategy, columnStrategy }) =>
  Math.max(...times(K, columnStrategy)) - Math.min(...times(transpose(K), rowStrategy));

describe.each([1e6, 1e12, 1e30])("with payoffs of %d that play avoids", (H) => {
  // biome-ignore format: matrices
  const GAMES = {
    "a dominated column": [[3, 1, H], [1, 2, H]],
    "a dominated row and column": [[3, 1, H], [1, 2, 4], [0, -H, 0]],
    "a column that a dominated row would punish": [[3, 1, 4], [1, 2, 4], [0, 0, -H]],
    "a side bet that cancels": [[3, 1, 4, 4], [1, 2, 4, 4], [0, 0, H, -H], [0, 0, -H, H]],
  };

  it.each(Object.keys(GAMES))("%s leaves the answer as it was", (name) => {
    for (const form of [dense, toSparseMatrix, matrixFree]) {
      const { status, value, rowStrategy, threshold } = matrixGame(form(GAMES[name]));
      expect(status).toBe("optimal");
      expectClose([value, rowStrategy[0], rowStrategy[1]], [5 / 3, 1 / 3, 2 / 3], 1e-12);
      expect(threshold).toBeLessThan(1e-6);
    }
  });

  it.each(Object.keys(GAMES))("%s lets no iterate pass that is not an answer", (name) => {
    for (const options of [{ polish: false }, { method: "grpda-l" }]) {
      const { status, value } = matrixGame(matrixFree(GAMES[name]), {
        ...options,
        maxIterations: 500,
      });
      expect(status === "optimal" && Math.abs(value - 5 / 3) > 1e-6).toBe(false);
    }
  });

  it("a saddle point is held to its own size", () => {
    const { status, threshold } = matrixGame([[1, H]], {
      x0: [1 - 0.5 / H, 0.5 / H],
      maxIterations: 0,
    });
    expect([status, threshold < 2e-6]).toEqual(["iteration-limit", true]);
  });

  it("a threat is played just often enough to deter", () => {
    const { status, value, columnStrategy } = matrixGame([
      [1, -H],
      [0, 1],
    ]);
    expect(status).toBe("optimal");
    expectClose([value, columnStrategy[1] * (H + 2)], [1 / (H + 2), 1], 1e-12);
  });
});

it("an offset changes neither the strategies nor the threshold", () => {
  const K = seeded(3)
    .matrix(12, 9)
    .map((row) => row.map((payoff) => Math.round(20 * payoff)));
  const plain = matrixGame(K);
  for (const offset of [1e6, -1.7e12, 1e15]) {
    const far = matrixGame(K.map((row) => row.map((payoff) => payoff + offset)));
    expect(far.status).toBe("optimal");
    expect(gapOf(K, far)).toBeLessThan(1e-12);
    expect(far.threshold / plain.threshold).toBeCloseTo(1, 1);
  }
});

it("scattered disasters are played around", () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const disaster = -(10 ** random.integer(6, 30));
    const K = random
      .matrix(20, 25)
      .map((row) => row.map((t) => (random.uniform() < 0.01 ? disaster : t)));
    const result = matrixGame(K, { maxIterations: 1000 });
    expect([seed, result.status]).toEqual([seed, "optimal"]);
    expect(gapOf(K, result)).toBeLessThan(1e-6);
  }
});

it("the iteration alone certifies a game in which one strategy risks nothing", () => {
  const K = [...seeded(5).matrix(3, 30), Array(30).fill(0)];
  const { status, value, rowStrategy } = matrixGame(K, { polish: false, maxIterations: 2000 });
  expect(status).toBe("optimal");
  expectClose([value, rowStrategy[3]], [0, 1], 1e-6);
});

it("the iteration alone is not troubled by an offset, and callbacks see the given payoffs", () => {
  // biome-ignore format: a matrix
  const K = [[2, 0], [0, 1]].map((row) => row.map((payoff) => payoff + 1e14));
  const seen = [];
  const { status, objective, rowStrategy } = matrixGame(K, {
    polish: false,
    maxIterations: 1000,
    onProgress: (check) => void seen.push(check.objective),
    stop: (state) => void seen.push(state.objective, ...state.Kx, ...state.KTy),
  });
  expect(status).toBe("optimal");
  expectClose(rowStrategy, [1 / 3, 2 / 3], 1e-6);
  expect(seen.length).toBeGreaterThan(10);
  for (const payoff of [objective, ...seen]) expect(Math.abs(payoff - 1e14 - 1)).toBeLessThan(1.5);
});

it("the factorised iteration's gap is that of the strategies that it returns", () => {
  let solved = 0;
  for (let seed = 0; seed < 20; seed++) {
    const K = seeded(seed).matrix(4, 3);
    K.push(K[0].map((payoff, j) => payoff - (j > 0 ? 1e12 : 1)));
    const result = matrixGame(K, { polish: false, factorize: true, maxIterations: 400 });
    expect(Math.min(...result.rowStrategy, ...result.columnStrategy)).toBeGreaterThanOrEqual(0);
    expectClose([(1 + gapOf(K, result)) / (1 + result.gap)], [1], 1e-9);
    if (result.status === "optimal") solved++;
  }
  expect(solved).toBeGreaterThan(0);
});

it("a small chance of a huge payoff does not set the scale", () => {
  // biome-ignore format: a matrix
  const K = [[0, -1], [-1, 1], [-1, -1e29]];
  const start = { x0: [2 / 3, 1 / 3], y0: [2 / 3 - 1e-8, 1 / 3, 1e-8], maxIterations: 0 };
  expect(matrixGame(K, start).status).toBe("iteration-limit");
});
