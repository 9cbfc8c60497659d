import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, norm, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import * as linalg from "../../src/index.js";
import { countEntries, entriesOf, withThreads } from "../../src/internal.js";
import { range } from "./oracles.js";
import { TABLE } from "./table.js";

const TOLERANCE = 1e-11;
const MATRIX_FREE = /convolution|dct|fourier|radon|wavelet/;
const garbage = (length) => new Float64Array(length).fill(Number.NaN);
const scaledNorms = (lines, scale) =>
  lines.map((line) => norm(line.map((entry, p) => entry * scale[p])));

describe.each(Object.keys(TABLE))("%s", (name) => {
  const instances = range(40).map((seed) => TABLE[name](seeded(seed)));
  const random = seeded(99);

  it("writes out its entries in order, within the count that it promises", () => {
    for (const { K, matrix } of instances) {
      const entries = entriesOf(withThreads(K, 2));
      expect(entries === undefined).toBe(countEntries(K) === undefined);
      if (!entries && MATRIX_FREE.test(name)) continue;
      const { starts, indices, values } = entries;
      expect(countEntries(K)).toBeGreaterThanOrEqual(values.length);
      for (const [i, expected] of matrix.entries()) {
        const row = new Float64Array(entries.columns);
        for (let k = starts[i]; k < starts[i + 1]; k++) {
          if (k > starts[i]) expect(indices[k]).toBeGreaterThan(indices[k - 1]);
          row[indices[k]] = values[k];
        }
        expectClose(row, expected, TOLERANCE);
      }
    }
  });

  it("agrees with its matrix, whatever the output and its own buffers held", () => {
    for (const { K, matrix } of instances) {
      expect([K.rows, K.columns]).toEqual([matrix.length, matrix[0].length]);
      K.apply(garbage(K.columns), garbage(K.rows));
      K.applyAdjoint(garbage(K.rows), garbage(K.columns));
      const [x, y] = [random.vector(K.columns), random.vector(K.rows)];
      const [Kx, KTy] = [garbage(K.rows), garbage(K.columns)];
      K.apply(x, Kx);
      K.applyAdjoint(y, KTy);
      expectClose(Kx, times(matrix, x), TOLERANCE);
      expectClose(KTy, times(transpose(matrix), y), TOLERANCE);
      if (!K.applyNormal) continue;
      K.applyNormal(x, Kx.fill(Number.NaN), KTy.fill(Number.NaN));
      expectClose(Kx, times(matrix, x), TOLERANCE);
      expectClose(KTy, times(transpose(matrix), Kx), TOLERANCE);
    }
  });

  it("has its adjoint, and leaves its input alone", () => {
    // A matrix of zeros has products of pure rounding, which have no relative accuracy.
    for (const { K } of instances.filter(({ matrix }) => norm(matrix.flat()) > TOLERANCE)) {
      expect(linalg.checkAdjoint(K)).toBeLessThan(1e-13);
    }
  });

  it("is right about its norms", () => {
    for (const { K, matrix, norms, bound } of instances) {
      if (bound) expect(K.normBound).toBeDefined();
      if (K.normBound !== undefined) {
        const { norm2 } = new SingularValueDecomposition(new Matrix(matrix), {
          autoTranspose: true,
          computeLeftSingularVectors: false,
          computeRightSingularVectors: false,
        });
        expect(K.normBound * (1 + 1e-13)).toBeGreaterThanOrEqual(norm2);
      }
      if (!norms && !K.rowNorms) continue;
      const [d, e] = [random.vector(K.rows), random.vector(K.columns)];
      expectClose(K.rowNorms(), matrix.map(norm), TOLERANCE);
      expectClose(K.columnNorms(), transpose(matrix).map(norm), TOLERANCE);
      expectClose(K.rowNorms(e), scaledNorms(matrix, e), TOLERANCE);
      expectClose(K.columnNorms(d), scaledNorms(transpose(matrix), d), TOLERANCE);
    }
  });

  it("refuses a vector of another length, and gives both shapes", () => {
    const { K } = instances[0];
    const shape = `because K is ${K.rows}×${K.columns}`;
    expect(() => linalg.multiply(K, range(K.columns + 1))).toThrow(shape);
    expect(() => linalg.multiplyAdjoint(K, range(K.rows + 1))).toThrow(shape);
  });
});

it("has a row in the table for every exported operator", () => {
  const others = [
    "InputError",
    "analyzeLdl",
    "checkAdjoint",
    "ldl",
    "multiply",
    "multiplyAdjoint",
    "spectralNorm",
    "toMatrix",
    "toOperator",
    "toSparseMatrix",
  ];
  const missing = Object.keys(linalg).filter((name) => !(name in TABLE || others.includes(name)));
  expect(missing).toEqual([]);
});
