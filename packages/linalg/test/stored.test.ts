import { Matrix, MatrixTransposeView } from "ml-matrix";
import { SparseMatrix } from "ml-sparse-matrix";
import { describe, expect, it, vi } from "vitest";
import { expectClose, norm, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import {
  dense,
  InputError,
  multiply,
  multiplyAdjoint,
  sparse,
  toMatrix,
  toOperator,
  toSparseMatrix,
} from "../src/index.js";
import { release } from "../src/internal.js";

const SIZES = [1, 2, 3, 4, 5, 7, 8, 9, 17, 66];
const garbage = (length) => new Float64Array(length).fill(Number.NaN);
const builders = {
  dense: (rows, options) => dense(rows, options),
  sparse: (rows, options) => sparse(new SparseMatrix(rows), options),
};

describe.each(["simd", "plain"])("the %s path", (backend) => {
  it.each(Object.keys(builders))("gives the textbook %s products at every shape", (layout) => {
    const random = seeded(1);
    const thin = (v, density) => v.map((entry) => (random.uniform() < density ? entry : 0));
    for (const [m, n] of [
      ...SIZES.flatMap((m) => SIZES.map((n) => [m, n])),
      [401, 403],
      [29, 130],
    ]) {
      const rows = random.matrix(m, n).map((row) => thin(row, 0.7));
      const K = builders[layout](rows, { backend });
      expect(K.backend).toBe(backend);
      // What a failed run leaves in the kernel's memory must not reach the next.
      K.apply(garbage(n), garbage(m));
      K.applyAdjoint(garbage(m), garbage(n));
      for (const density of [1, 0.7, 0.2, 0.03, 0]) {
        const [x, y] = [thin(random.vector(n), density), thin(random.vector(m), density)];
        const [Kx, KTy] = [garbage(m), garbage(n)];
        K.apply(x, Kx);
        K.applyAdjoint(y, KTy);
        expectClose(Kx, times(rows, x));
        expectClose(KTy, times(transpose(rows), y));
        if (layout === "sparse") continue;
        K.applyNormal(x, Kx.fill(Number.NaN), KTy);
        expectClose(Kx, times(rows, x));
        expectClose(KTy, times(transpose(rows), Kx), 1e-11);
      }
      const scale = random.vector(n);
      expectClose(
        K.rowNorms(scale),
        rows.map((row) => norm(row.map((entry, j) => entry * scale[j]))),
      );
      expectClose(K.columnNorms(), transpose(rows).map(norm));
      expect(toMatrix(K).to2DArray()).toEqual(rows);
    }
  });
});

it("keeps small matrices intact while many more come and go", () => {
  const random = seeded(2);
  const kept = Array.from({ length: 300 }, () => random.matrix(70, 70)).map((rows, k) => ({
    rows,
    K: (k % 2 ? builders.dense : builders.sparse)(rows),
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
  vi.useRealTimers();
});

it.each([
  [
    "by rows",
    [
      [0, 1, 2],
      [0, 2, 3],
      [1, 0, 4],
      [2, 2, 5],
    ],
  ],
  [
    "by columns",
    [
      [1, 0, 4],
      [0, 1, 2],
      [0, 2, 3],
      [2, 2, 5],
    ],
  ],
  [
    "by rows, with a repeat",
    [
      [0, 1, 2],
      [0, 2, 1],
      [0, 2, 2],
      [1, 0, 4],
      [2, 2, 5],
    ],
  ],
  [
    "by columns, with a zero",
    [
      [1, 0, 4],
      [0, 1, 2],
      [1, 1, 0],
      [0, 2, 3],
      [2, 2, 5],
    ],
  ],
  [
    "in no order",
    [
      [0, 2, 3],
      [0, 1, 2],
      [2, 2, 5],
      [1, 0, 4],
    ],
  ],
])("stores entries that come %s alike", (_, entries) => {
  const [rowIndices, columnIndices, values] = transpose(entries);
  const K = sparse({ rows: 3, columns: 3, rowIndices, columnIndices, values });
  const visited = [];
  K.forEachNonzero((...entry) => visited.push(entry.join()));
  expect(visited).toEqual(["0,1,2", "0,2,3", "1,0,4", "2,2,5"]);
  expect([...multiplyAdjoint(K, [1, 10, 100])]).toEqual([40, 2, 503]);
  expectClose(K.columnNorms(), [4, 2, Math.sqrt(34)]);
});

it("gives the memory of a released matrix to the next, zeroed, and refuses the old one", () => {
  const filled = (rows, columns, value) =>
    dense({ rows, columns, data: new Float64Array(rows * columns).fill(value) });
  const first = filled(400, 400, 3);
  first.apply(garbage(400), garbage(400));
  release(first);
  release(first);
  const [second, third] = [filled(400, 399, 1), filled(400, 399, 2)];
  expect(second.block.heap).toBe(first.block.heap);
  expect(third.block.heap).not.toBe(first.block.heap);
  expect(multiply(second, Array(399).fill(1)).every((entry) => entry === 399)).toBe(true);
  expect(() => multiply(first, Array(400).fill(1))).toThrow("after its release");
});

describe("accepted forms", () => {
  const rows = [
    [1, 0, 2],
    [0, -3, 0],
  ];
  it.each(
    Object.entries({
      rows,
      "typed rows": rows.map((row) => Float32Array.from(row)),
      flat: { rows: 2, columns: 3, data: rows.flat() },
      "typed flat": { rows: 2, columns: 3, data: Float64Array.from(rows.flat()) },
      Matrix: new Matrix(rows),
      view: new MatrixTransposeView(new Matrix(transpose(rows))),
      SparseMatrix: new SparseMatrix(rows),
      "repeated triplets": {
        rows: 2,
        columns: 3,
        rowIndices: [1, 0, 0, 0, 1, 1],
        columnIndices: [1, 2, 0, 2, 0, 0],
        values: [-3, 0.5, 1, 1.5, 4, -4],
      },
      "plain object": {
        rows: 2,
        columns: 3,
        apply: (x, out) => out.set(times(rows, x)),
        applyAdjoint: (y, out) => out.set(times(transpose(rows), y)),
      },
    }),
  )("%s", (_, K) => {
    expect([...multiply(K, [1, 2, 3])]).toEqual([7, -6]);
    expect([...multiplyAdjoint(K, [1, 2])]).toEqual([1, -6, 2]);
    expect(toMatrix(K).to2DArray()).toEqual(rows);
    expect(toSparseMatrix(K).to2DArray()).toEqual(rows);
  });

  it("keeps a SparseMatrix sparse, and copies what it is given", () => {
    const source = new SparseMatrix(rows);
    const K = toOperator(source);
    expect([K.layout, K.storedEntries, source.cardinality]).toEqual(["sparse", 3, 3]);
    const data = Float64Array.of(5);
    const copy = dense({ rows: 1, columns: 1, data });
    data[0] = 6;
    expect(multiply(copy, [1])[0]).toBe(5);
  });
});

const triplets = { rows: 2, columns: 2, rowIndices: [0], columnIndices: [1], values: [1] };
it.each([
  [
    () =>
      toOperator([
        [1, 2],
        [3, Number.NaN],
      ]),
    "K[1][1] is NaN",
  ],
  [() => toOperator([[1, 2], Float32Array.of(3, Infinity)]), "K[1][1] is Infinity"],
  [
    () => dense({ rows: 2, columns: 1, data: Float64Array.of(1, Number.NaN) }),
    "matrix[1][0] is NaN",
  ],
  [
    () => dense({ rows: 1, columns: 2, data: Float64Array.of(1, -Infinity) }, { backend: "plain" }),
    "matrix[0][1] is -Infinity",
  ],
  [() => dense([[1]], { threads: 0 }), "threads is 0"],
  [() => toOperator([[1, "2"]]), 'K[0][1] is "2"'],
  [() => toOperator(new Matrix([[Infinity]])), "K[0][0] is Infinity"],
  [() => toOperator([[1, 2], [3]]), "K[1] has 1 entries, but K[0] has 2"],
  [() => toOperator([1, 2]), "K[0] is 1"],
  [() => toOperator([]), "K is empty"],
  [() => toOperator([[]]), "K is empty (1×0)"],
  [() => toOperator(null), "K must be"],
  [() => toOperator({ rows: 1, columns: 1, apply() {} }), "K.applyAdjoint must be a function"],
  [() => dense({ rows: 2, columns: 2, data: [1] }), "has 1 entries, but a 2×2 matrix needs 4"],
  [() => dense({ rows: 1.5, columns: 2, data: [1, 2, 3] }), "rows is 1.5"],
  [() => dense([[1]], { backend: "gpu" }), "backend"],
  [() => sparse({ ...triplets, columnIndices: [2] }), "columnIndices[0] is 2"],
  [() => sparse({ ...triplets, rowIndices: [] }), "rowIndices has 0 entries"],
  [() => sparse({ ...triplets, values: [Number.NaN] }), "values[0] (row 0, column 1) is NaN"],
  [() => sparse({ ...triplets, rows: 1e12 }), "too large"],
  [() => multiply([[1, 2]], [1, 2, 3]), "x has 3 entries but needs 2, because K is 1×2"],
  [() => multiplyAdjoint([[1, 2]], [Number.NaN]), "y[0] is NaN"],
])("refuses bad input, case %#", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
