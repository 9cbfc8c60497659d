// Every operator, by its exported name. A row draws a random instance, and returns it with its
// matrix. `norms` and `bound` say that it must offer row and column norms, and a norm bound.
import { SparseMatrix } from "ml-sparse-matrix";
import { sum as total, transpose } from "#testing/arithmetic";
import * as linalg from "../../src/index.js";
import {
  beside,
  convolutionMatrix,
  cosineMatrix,
  daubechies,
  diagonalMatrix,
  differenceMatrix,
  identityMatrix,
  kroneckerMatrix,
  matrixOf,
  matrixProduct,
  radonMatrix,
  range,
  waveletMatrix,
} from "./oracles.js";

const size = (random) => random.integer(1, 7);
const thinned = (random, m, n) =>
  matrixOf(m, n, () => (random.uniform() < 0.6 ? random.normal() : 0));

/** A matrix in one of the accepted forms, with the largest singular value bounded by Frobenius. */
function operand(random, m = size(random), n = size(random)) {
  const matrix = thinned(random, m, n);
  const K = linalg.toOperator(random.uniform() < 0.5 ? matrix : new SparseMatrix(matrix));
  return { K: Object.assign(K, { normBound: Math.hypot(...matrix.flat()) }), matrix };
}

const operands = (random, m, n) => range(random.integer(1, 4)).map(() => operand(random, m, n));
const operatorsOf = (parts) => parts.map(({ K }) => K);
const full = { norms: true, bound: true };

const pick = (random, choices) => choices[random.integer(0, choices.length - 1)];

/** A grid, its lengths with the slowest first, and what turns a matrix for one channel into all. */
function randomGrid(random, dimensions) {
  const lengths = range(dimensions).map(() => random.integer(1, [33, 7, 4][dimensions - 1]));
  const [width, height, depth] = lengths.toReversed();
  const channels = random.integer(1, dimensions === 3 ? 2 : 3);
  return {
    grid: { width, channels, ...(height && { height }), ...(depth && { depth }) },
    lengths,
    eachChannel: (matrix) => kroneckerMatrix(matrix, identityMatrix(channels)),
  };
}

const convolutionBy = (method) => (random) => {
  const { grid, eachChannel } = randomGrid(random, random.integer(1, 2));
  const [m, n] = [size(random), random.integer(1, 9)];
  const kernel =
    method === "separable"
      ? matrixProduct(thinned(random, m, 1), random.matrix(1, n))
      : thinned(random, m, n);
  const boundary = pick(random, ["reflect", "mirror", "nearest", "periodic", "zero"]);
  return {
    K: linalg.convolution(grid, m === 1 ? kernel[0] : kernel, { boundary, method }),
    matrix: eachChannel(convolutionMatrix(grid.width, grid.height ?? 1, kernel, boundary)),
    bound: true,
  };
};

export const TABLE = {
  dense(random) {
    const matrix = random.matrix(size(random), size(random));
    return { K: linalg.dense(matrix), matrix, norms: true };
  },
  sparse(random) {
    const matrix = thinned(random, size(random), size(random));
    return { K: linalg.sparse(new SparseMatrix(matrix)), matrix, norms: true };
  },
  identity(random) {
    const n = size(random);
    return { K: linalg.identity(n), matrix: identityMatrix(n), ...full };
  },
  diagonal(random) {
    const d = random.vector(size(random));
    return { K: linalg.diagonal(d), matrix: diagonalMatrix(d), ...full };
  },
  adjoint(random) {
    const { K, matrix } = operand(random);
    return { K: linalg.adjoint(K), matrix: transpose(matrix), ...full };
  },
  scaled(random) {
    const { K, matrix } = operand(random);
    const factor = random.normal();
    const scaled = matrix.map((row) => row.map((entry) => factor * entry));
    return { K: linalg.scaled(K, factor), matrix: scaled, ...full };
  },
  sum(random) {
    const [m, n] = [size(random), size(random)];
    const parts = operands(random, m, n);
    const matrix = matrixOf(m, n, (i, j) => total(parts.map((part) => part.matrix[i][j])));
    return { K: linalg.sum(operatorsOf(parts)), matrix, bound: true };
  },
  product(random) {
    const sizes = range(random.integer(2, 5)).map(() => size(random));
    const parts = sizes.slice(1).map((n, k) => operand(random, sizes[k], n));
    const matrix = matrixProduct(...parts.map((part) => part.matrix));
    return { K: linalg.product(operatorsOf(parts)), matrix, bound: true };
  },
  "product with diagonals"(random) {
    const { K, matrix } = operand(random);
    const [d, e] = [random.vector(K.rows), random.vector(K.columns)];
    return {
      K: linalg.product([linalg.diagonal(d), K, linalg.diagonal(e)]),
      matrix: matrixProduct(diagonalMatrix(d), matrix, diagonalMatrix(e)),
      ...full,
    };
  },
  verticalStack(random) {
    const parts = operands(random, undefined, size(random));
    const matrix = parts.flatMap((part) => part.matrix);
    return { K: linalg.verticalStack(operatorsOf(parts)), matrix, ...full };
  },
  horizontalStack(random) {
    const parts = operands(random, size(random));
    const matrix = beside(...parts.map((part) => part.matrix));
    return { K: linalg.horizontalStack(operatorsOf(parts)), matrix, ...full };
  },
  blockDiagonal(random) {
    const parts = operands(random);
    const zeros = (a, b) => matrixOf(a.K.rows, b.K.columns, () => 0);
    const matrix = parts.flatMap((a) =>
      beside(...parts.map((b) => (a === b ? a.matrix : zeros(a, b)))),
    );
    return { K: linalg.blockDiagonal(operatorsOf(parts)), matrix, ...full };
  },
  centerColumns(random) {
    const { K, matrix } = operand(random);
    const means = transpose(matrix).map((column) => total(column) / K.rows);
    const centered = matrix.map((row) => row.map((entry, j) => entry - means[j]));
    return { K: linalg.centerColumns(K), matrix: centered, ...full };
  },
  kronecker(random) {
    const parts = range(random.integer(1, 3)).map(() =>
      operand(random, random.integer(1, 4), random.integer(1, 4)),
    );
    const matrix = kroneckerMatrix(...parts.map((part) => part.matrix));
    return { K: linalg.kronecker(operatorsOf(parts)), matrix, bound: true };
  },
  selection(random) {
    const n = size(random);
    const indices = range(size(random)).map(() => random.integer(0, n - 1));
    const matrix = indices.map((j) => identityMatrix(n)[j]);
    return { K: linalg.selection(indices, n), matrix, ...full };
  },
  mask(random) {
    const keep = range(size(random)).map(() => pick(random, [0, 1, false, true]));
    return { K: linalg.mask(keep), matrix: diagonalMatrix(keep.map(Number)), ...full };
  },
  gradient(random) {
    const { grid, lengths, eachChannel } = randomGrid(random, random.integer(1, 3));
    const along = (d) => lengths.map((n, e) => (d === e ? differenceMatrix : identityMatrix)(n));
    const parts = lengths.map((_, d) => eachChannel(kroneckerMatrix(...along(d)))).reverse();
    return { K: linalg.gradient(grid), matrix: transpose(parts).flat(), ...full };
  },
  differences(random) {
    const order = random.integer(1, 4);
    const n = order + size(random);
    const steps = range(order).map((k) => differenceMatrix(n - k).slice(0, -1));
    const matrix = matrixProduct(...steps.reverse());
    return { K: linalg.differences(n, order), matrix, ...full };
  },
  incidence(random) {
    const n = size(random);
    const edges = range(size(random)).map(() => range(2).map(() => random.integer(0, n - 1)));
    const matrix = edges.map(([from, to]) => range(n).map((j) => +(j === to) - +(j === from)));
    return { K: linalg.incidence(edges, n), matrix, norms: true };
  },
  fourier(random) {
    const { grid, lengths } = randomGrid(random, random.integer(1, 3));
    const complex = random.uniform() < 0.5;
    const places = lengths.reduce(
      (all, n) => all.flatMap((p) => range(n).map((i) => [...p, i])),
      [[]],
    );
    const samples = places.flatMap((place) => range(grid.channels).map((c) => ({ place, c })));
    const entry = (k, j, quarterTurns) => {
      const turns = total(lengths.map((n, d) => ((k.place[d] * j.place[d]) % n) / n));
      return k.c === j.c
        ? Math.cos(2 * Math.PI * (quarterTurns / 4 - turns)) / Math.sqrt(places.length)
        : 0;
    };
    const matrix = samples.flatMap((k) =>
      [0, 1].map((part) =>
        samples.flatMap((j) => range(complex ? 2 : 1).map((p) => entry(k, j, p - part))),
      ),
    );
    return { K: linalg.fourier(grid, { complex }), matrix, bound: true };
  },
  convolution: convolutionBy("direct"),
  "separable convolution": convolutionBy("separable"),
  "convolution by FFT": convolutionBy("fft"),
  dct(random) {
    const { grid, lengths, eachChannel } = randomGrid(random, random.integer(1, 3));
    const matrix = eachChannel(kroneckerMatrix(...lengths.map(cosineMatrix)));
    return { K: linalg.dct(grid), matrix, bound: true };
  },
  wavelet(random) {
    const { grid, lengths, eachChannel } = randomGrid(random, random.integer(1, 3));
    const family = pick(random, ["haar", "db2", "db3"]);
    const levels = Math.min(random.integer(1, 5), Math.ceil(Math.log2(Math.max(...lengths))));
    const matrix = eachChannel(waveletMatrix(lengths, daubechies(family), levels));
    return { K: linalg.wavelet(grid, { family, levels }), matrix, bound: true };
  },
  radon(random) {
    const { grid, eachChannel } = randomGrid(random, 2);
    const options = {
      angles: [random.uniform(-7, 7), (random.integer(0, 7) * Math.PI) / 4, random.normal()],
      detectors: random.integer(1, 12),
      spacing: pick(random, [1, 0.4, 1.7]),
    };
    const matrix = eachChannel(radonMatrix(grid.width, grid.height, options));
    return { K: linalg.radon(grid, options), matrix };
  },
};
