import { describe, expect, it, vi } from "vitest";
import { minus, norm } from "#testing/arithmetic";
import { seeded } from "#testing/random";

const alternating = (i) => (i % 2 ? 1 : -1);

/** Each gives entry i of a spectrum of n. The close ones are beyond twisted factorisations. */
const SPECTRA = {
  scattered: (_i, _n, random) => random.normal(),
  graded: (i, n) => alternating(i) * 10 ** ((-18 * i) / n),
  "low rank": (i) => (i < 3 ? 5 + i : 0),
  "one huge value": (i, _n, random) => (i ? random.normal() : 1e9),
  repeated: alternating,
  "an ulp apart": (i) => alternating(i) * (1 + 1e-15 * i),
  "close pairs": (i, _n, random) => Math.cos(i >> 1) + 1e-14 * random.normal(),
};

/** Diagonal matrices, all turned by the same reflections, so that their spectra are known. */
function withSpectra(spectra, rows, columns, isSymmetric, random) {
  const matrices = spectra.map((values) => {
    const X = new Float64Array(rows * columns);
    for (const [i, value] of values.entries()) X[i * columns + i] = value;
    return X;
  });
  const reflect = (X, v, lines, across, along) => {
    const factor = 2 / norm(v) ** 2;
    for (let i = 0; i < lines; i++) {
      const share =
        factor * v.reduce((sum, entry, j) => sum + entry * X[i * across + j * along], 0);
      for (let j = 0; j < v.length; j++) X[i * across + j * along] -= share * v[j];
    }
  };
  for (let turn = 0; turn < 3; turn++) {
    const right = random.vector(columns);
    const left = isSymmetric ? right : random.vector(rows);
    for (const X of matrices) {
      reflect(X, right, rows, columns, 1);
      reflect(X, left, columns, 1, columns);
    }
  }
  return matrices;
}

const shrunk = (x, by) => Math.sign(x) * Math.max(Math.abs(x) - by, 0);
const clipped = (x, to) => Math.max(-to, Math.min(x, to));
const barrierProx = (x) => (x > 0 ? (x + Math.hypot(x, 2)) / 2 : 2 / (Math.hypot(x, 2) - x));

/** A copy of the package of its own, which finds out at its first factorisation what it may use. */
async function packageWith(replacement) {
  vi.resetModules();
  const P = await import("../src/index.js");
  vi.resetModules();
  vi.stubGlobal("WebAssembly", replacement);
  P.prox(P.psdCone(1), [1]);
  vi.unstubAllGlobals();
  return P;
}

describe.each([
  ["in WebAssembly", await packageWith(WebAssembly)],
  ["without it", await packageWith(undefined)],
])("%s", (_, P) => {
  it.each(Object.keys(SPECTRA))("the prox is right to rounding on a spectrum: %s", (name) => {
    const random = seeded(3);
    for (const [m, n] of [
      [1, 1],
      [2, 5],
      [4, 3],
      [9, 9],
      [13, 20],
      [44, 31],
    ]) {
      const order = Math.min(m, n);
      const values = Array.from({ length: order }, (_, i) => SPECTRA[name](i, order, random));
      for (const [f, onValue, isSymmetric] of [
        [P.psdCone(order), (x) => Math.max(x, 0), true],
        [P.negativeLogDeterminant(order), barrierProx, true],
        [P.nuclear(m, n, 0.5), (x) => shrunk(x, 0.5)],
        [P.nuclear(m, n, 1e-9), (x) => shrunk(x, 1e-9)],
        [P.conjugate(P.nuclear(m, n, 0.9)), (x) => clipped(x, 0.9)],
        [P.conjugate(P.nuclear(m, n, 1e-9)), (x) => clipped(x, 1e-9)],
      ]) {
        const shape = isSymmetric ? [order, order] : [m, n];
        const [X, right] = withSpectra(
          [values, values.map(onValue)],
          ...shape,
          isSymmetric,
          random,
        );
        const found = P.prox(f, X);
        const size = Math.max(norm(X), norm(right));
        expect(norm(minus(found, right))).toBeLessThanOrEqual(32 * Number.EPSILON * size);
        // Beside 1e9, the barrier's least values are below the rounding of the matrix.
        if (onValue !== barrierProx) expect(f.value(found)).toBeLessThan(Infinity);
      }
    }
  });

  it("equal calls give equal bits, whatever ran between them, and in place too", () => {
    const random = seeded(4);
    for (const f of [P.nuclear(7, 11, 2), P.spectral(11, 7), P.psdCone(9)]) {
      const X = Float64Array.from(random.vector(f.size));
      const first = P.prox(f, X);
      const huge = Float64Array.from(random.vector(900), (x) => 1e308 * Math.tanh(x));
      P.prox(P.nuclear(30, 30), huge);
      P.prox(P.psdCone(30), huge);
      f.prox(X, 1, X);
      expect(X).toEqual(first);
    }
  });

  it.each([2 ** -900, 2 ** 900])("the unit %d changes no digit", (unit) => {
    const X = Float64Array.from(seeded(5).vector(36));
    for (const make of [() => P.psdCone(6), (weight) => P.nuclear(4, 9, weight)]) {
      const inUnits = P.prox(
        make(unit),
        X.map((x) => unit * x),
      );
      expect(inUnits.map((x) => x / unit)).toEqual(P.prox(make(1), X));
    }
  });

  it("handles a matrix that is tridiagonal already, whose eigenvalues pair up", () => {
    // Wilkinson's W₂₁⁺, less 10·I, has two positive eigenvalues, 7e-14 apart.
    const W = Float64Array.from({ length: 441 }, (_, k) => {
      const [i, j] = [Math.floor(k / 21), k % 21];
      return i === j ? Math.abs(i - 10) - 10 : Number(Math.abs(i - j) === 1);
    });
    const X = P.prox(P.psdCone(21), W);
    const trace = X.reduce((sum, entry, k) => sum + (k % 22 ? 0 : entry), 0);
    expect(trace).toBeCloseTo(2 * 0.7461941829033, 12);
    expect(norm(X)).toBeCloseTo(Math.SQRT2 * 0.7461941829033, 12);
  });
});
