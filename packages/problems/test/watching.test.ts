import { solve } from "@grpda/core";
import { l1, squaredDistance } from "@grpda/prox";
import { expect, test } from "vitest";
import { times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import * as P from "../src/index.js";

const random = seeded(15);
const [wide, tall] = [random.matrix(30, 70), random.matrix(90, 12)];
const [b, y] = [random.vector(30), random.vector(90)];
const labels = y.map((entry, i) => +(entry + tall[i][0] > 0));
const lasso = { K: wide, g: l1(0.5), f: squaredDistance(b) };
const program = { c: random.vector(70), A: wide, rowUpper: b.map(Math.abs), lower: 0, upper: 1 };
const Q = transpose(wide).map((column) => times(transpose(wide), column));
function matrixFree() {
  const K = { rows: 30, columns: 70, products: 0 };
  const by = (matrix) => (v, out) => {
    K.products++;
    out.set(times(matrix, v));
  };
  return Object.assign(K, { apply: by(wide), applyAdjoint: by(transpose(wide)) });
}
const picture = (width, height) => ({
  width,
  height,
  data: random.vector(width * height).map((noise, k) => (k % width < 9 ? 0.3 : 0.7) + noise / 20),
});
const [image, sinogram] = [picture(24, 20), picture(16, 12)];
const mask = Array.from(image.data, (_, pixel) => pixel % 7 === 0);

const METHODS = ["grpda", "grpda-l", "agrpda-l", "pda", "pda-l", "halpern"];
const SOLVERS = {
  solve: (more) => solve(lasso, more),
  "solve, factorised": (more) => solve(lasso, { factorize: true, ...more }),
  ...Object.fromEntries(
    METHODS.map((method) => [
      method,
      (more) => solve(lasso, { method, maxIterations: 150, ...more }),
    ]),
  ),
  lasso: (more) => P.lasso(wide, b, { lambda: 0.5, ...more }),
  "lasso, matrix-free": (more) => P.lasso(matrixFree(), b, { lambda: 0.5, ...more }),
  "logistic fit": (more) => P.fit(tall, labels, { loss: "logistic", lambda: 0.01, ...more }),
  "quantile fit": (more) => P.fit(tall, y, { loss: "quantile", lambda: 0.01, ...more }),
  fitPath: (more) => P.fitPath(wide, b, more),
  crossValidate: (more) => P.crossValidate(tall, y, { folds: 3, ...more }),
  basisPursuit: (more) => P.basisPursuit(wide, b, more),
  matrixGame: (more) => P.matrixGame(wide, more),
  "matrixGame, unpolished": (more) => P.matrixGame(wide, { polish: false, ...more }),
  linearProgram: (more) => P.linearProgram(program, more),
  "linearProgram, unfactorised": (more) => P.linearProgram(program, { factorize: false, ...more }),
  quadraticProgram: (more) => P.quadraticProgram({ ...program, Q }, more),
  denoise: (more) => P.denoise(image, more),
  "denoise by TGV": (more) => P.denoise(image, { regularizer: "tgv", ...more }),
  deblur: (more) => P.deblur(image, { sigma: 1, ...more }),
  inpaint: (more) => P.inpaint(image, { mask, ...more }),
  reconstruct: (more) => P.reconstruct(sinogram, { maxIterations: 150, ...more }),
};

/** Every figure of a result, at any depth, but its times. Doubles print without loss. */
const bitsOf = (result, ignored = ["seconds"]) =>
  JSON.stringify(result, (key, value) => (ignored.includes(key) ? undefined : value));

test.each(Object.entries(SOLVERS))("callbacks that only watch change nothing: %s", (_, solver) => {
  let calls = 0;
  const watched = solver({ stop: () => ++calls < 0, onProgress: () => void calls++ });
  expect(calls).toBeGreaterThan(0);
  const alone = solver({});
  expect(bitsOf(watched)).toBe(bitsOf(alone));
  // Reading the vectors may take products, which are counted.
  const read = solver({ stop: (state) => !{ ...state }.x });
  expect(bitsOf(read, ["seconds", "products"])).toBe(bitsOf(alone, ["seconds", "products"]));
});

test("a stop that reads no vector costs Halpern's iteration no product", () => {
  const [alone, watched] = [matrixFree(), matrixFree()];
  solve({ ...lasso, K: alone }, { method: "halpern" });
  solve({ ...lasso, K: watched }, { method: "halpern", stop: () => false });
  expect(watched.products).toBe(alone.products);
});
