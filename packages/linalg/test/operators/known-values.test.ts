import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, norm, sum as total } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import * as linalg from "../../src/index.js";
import { plainHeap, simdHeap } from "../../src/kernels/heap.js";
import { matrixOf, range } from "./oracles.js";

const { convolution, gradient, multiply, multiplyAdjoint, radon, wavelet } = linalg;

describe("gradient", () => {
  it("has the right adjoint at the edge", () => {
    expect([...multiplyAdjoint(gradient({ width: 3 }), [1, 2, 5])]).toEqual([-1, -1, 2]);
  });

  it("keeps the components of a pixel together, and takes an image as its grid", () => {
    const image = { width: 2, height: 2, channels: 2, data: [0, 0, 1, 10, 2, 20, 5, 50] };
    const pixels = [
      [1, 2, 10, 20],
      [0, 4, 0, 40],
      [3, 0, 30, 0],
      [0, 0, 0, 0],
    ];
    expect([...multiply(gradient(image), image.data)]).toEqual(pixels.flat());
  });

  it("treats a wide gray image as one channel of a colour one", () => {
    const random = seeded(4);
    for (const width of range(12).map((k) => 5 + k)) {
      const gray = gradient({ width, height: 4 });
      const colour = gradient({ width, height: 4, channels: 2 });
      const [u, y] = [random.vector(colour.columns), random.vector(colour.rows)];
      const first = (v, size) => v.filter((_, i) => i % (2 * size) < size);
      expect(multiply(gray, first(u, 1))).toEqual(first(multiply(colour, u), 2));
      expect(multiplyAdjoint(gray, first(y, 2))).toEqual(first(multiplyAdjoint(colour, y), 1));
    }
  });

  it("knows its norm exactly", () => {
    const D = gradient({ width: 9, height: 4, depth: 3 });
    expect(D.normBound).toBeCloseTo(linalg.spectralNorm(D), 9);
  });
});

describe("convolution", () => {
  // From scipy.ndimage.convolve1d([1, 2, 4, 8, 16], [1, 10, 100, 1000], mode=…).
  it.each(
    Object.entries({
      reflect: [1124, 1248, 2496, 4976, 9768],
      mirror: [2124, 1248, 2496, 4968, 9684],
      nearest: [1124, 1248, 2496, 4976, 9776],
      periodic: [16124, 1248, 2496, 4961, 9612],
      zero: [124, 1248, 2496, 4960, 9600],
    }),
  )("agrees with SciPy on a %s boundary", (boundary, expected) => {
    const K = convolution({ width: 5 }, [1, 10, 100, 1000], { boundary });
    expect([...multiply(K, [1, 2, 4, 8, 16])]).toEqual(expected);
  });

  const random = seeded(3);
  const bell = (i) => Math.exp(-((i - 20) ** 2) / 90);
  it.each([
    ["direct", "small", random.matrix(3, 3)],
    ["direct", "long but thin", matrixOf(41, 41, (i, j) => Number(i === j))],
    ["separable", "Gaussian", matrixOf(41, 41, (i, j) => bell(i) * bell(j))],
    ["fft", "large", random.matrix(41, 41)],
  ])("picks %s for a %s kernel", (method, _, kernel) => {
    const grid = { width: 120, height: 500 };
    const K = convolution(grid, kernel);
    expect(K.method).toBe(method);
    const other = convolution(grid, kernel, { method: method === "fft" ? "direct" : "fft" });
    const u = random.vector(K.columns);
    expectClose(multiply(K, u), multiply(other, u), 1e-11);
    expectClose(multiplyAdjoint(K, u), multiplyAdjoint(other, u), 1e-11);
  });

  it("bounds a symmetric blur by 1", () => {
    const K = convolution(
      { width: 50, height: 40 },
      matrixOf(5, 5, () => 1 / 25),
    );
    expect(K.normBound).toBeCloseTo(1, 12);
  });

  it("filters alike with and without WebAssembly", () => {
    const signal = random.vector(40);
    for (const heap of [simdHeap(64), plainHeap(64)]) {
      heap.doubles.set([...signal, 2, 0, -3, 0]);
      heap.integers[86] = 5;
      heap.kernels.correlate(0, 24, 40, 2);
      expectClose(
        heap.doubles.slice(0, 24),
        range(24).map((i) => 2 * signal[i] - 3 * signal[i + 5]),
      );
    }
  });
});

describe("radon", () => {
  const [width, height] = [96, 80];
  const options = { angles: [0, 0.3, Math.PI / 4, 1.2, Math.PI / 2, 2.5, 4], detectors: 129 };
  const K = radon({ width, height }, options);
  const [x0, y0] = [9, -5];
  const image = (profile) =>
    matrixOf(height, width, (r, c) =>
      profile(Math.hypot(c - (width - 1) / 2 - x0, (height - 1) / 2 - r - y0)),
    ).flat();
  const sinogram = (profile) =>
    options.angles.flatMap((angle) =>
      range(129).map((t) => profile(t - 64 - x0 * Math.cos(angle) - y0 * Math.sin(angle))),
    );

  it("projects a Gaussian to a Gaussian, to second order in the pixel's size", () => {
    const sigma = 6;
    const bell = (r) => Math.exp(-(r * r) / (2 * sigma ** 2));
    const peak = Math.sqrt(2 * Math.PI) * sigma;
    // Linear interpolation errs by at most an eighth of the second derivative.
    expectClose(
      multiply(K, image(bell)),
      sinogram((s) => peak * bell(s)),
      peak / (8 * sigma ** 2),
    );
  });

  it("projects a disc to its chords", () => {
    const disc = image((r) => Math.max(0, Math.min(1, 30.5 - r)));
    // Its rim fades over a pixel, so it is the mean of the discs with radii from 29.5 to 30.5.
    const chord = (radius, s) => 2 * Math.sqrt(Math.max(0, radius ** 2 - s * s));
    const chords = sinogram((s) => total(range(50).map((k) => chord(29.51 + k / 50, s))) / 50);
    expect(norm(minus(multiply(K, disc), chords)) / norm(chords)).toBeLessThan(0.01);
  });

  it("sums columns at 0 and rows, from the bottom, at a right angle", () => {
    const sums = multiply(
      radon({ width: 2, height: 2 }, { angles: 2, detectors: 2 }),
      [1, 2, 4, 8],
    );
    expectClose(sums, [5, 10, 12, 3]);
  });
});

it.each([
  ["haar", 1],
  ["db2", 2],
  ["db3", 3],
  ["db4", 4],
])("%s is orthogonal and has %i vanishing moments", (family, moments) => {
  const W = wavelet({ width: 37, height: 12, channels: 2 }, { family });
  const u = seeded(5).vector(W.columns);
  expectClose(multiplyAdjoint(W, multiply(W, u)), u, 1e-13);
  const split = wavelet({ width: 32 }, { family, levels: 1 });
  const details = (degree) =>
    multiply(
      split,
      range(32).map((i) => (i / 8) ** degree),
    ).slice(16, 28);
  for (const degree of range(moments)) expect(maxAbs(details(degree))).toBeLessThan(1e-13);
  expect(maxAbs(details(moments))).toBeGreaterThan(1e-4);
});

it.each([1000, 1024, 2048])("the DCT of length %i finds a single cosine", (n) => {
  const wave = range(n).map(
    (j) => Math.sqrt(2 / n) * Math.cos((Math.PI * (2 * j + 1) * 77) / (2 * n)),
  );
  expectClose(
    multiply(linalg.dct({ width: n }), wave),
    range(n).map((k) => Number(k === 77)),
  );
});

it("centres a column whose mean dwarfs its spread", () => {
  const K = linalg.centerColumns([
    [1e9 - 1, 0],
    [1e9, 0],
    [1e9 + 1, 3],
  ]);
  expect([...K.means]).toEqual([1e9, 1]);
  expectClose(K.columnNorms(), [Math.SQRT2, Math.sqrt(6)]);
});

it("orders Kronecker factors so that no stage is larger than it must be", () => {
  const ones = Array(200_000).fill(1);
  const column = { rows: ones.length, columns: 1, data: ones };
  for (const factors of [
    [column, [ones]],
    [[ones], column],
  ]) {
    expect(total(multiply(linalg.kronecker(factors), ones))).toBe(ones.length ** 2);
  }
});
