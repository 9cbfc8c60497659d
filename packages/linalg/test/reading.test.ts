import {
  Matrix,
  MatrixRowSelectionView,
  MatrixSelectionView,
  MatrixTransposeView,
} from "ml-matrix";
import { SparseMatrix } from "ml-sparse-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, times, transpose } from "#testing/arithmetic";
import {
  dense,
  gradient,
  InputError,
  multiply,
  multiplyAdjoint,
  product,
  sparse,
  toMatrix,
  toOperator,
  toSparseMatrix,
  verticalStack,
} from "../src/index.js";
import { countEntries } from "../src/internal.js";

// Each entry is written as its row, its column and its value.
it.each([
  ["by rows", "012 023 104 225"],
  ["by columns", "104 012 023 225"],
  ["by rows, with a repeat", "012 021 022 104 225"],
  ["by columns, with a zero", "104 012 110 023 225"],
  ["in no order", "023 012 225 104"],
])("stores entries that come %s alike", (_, text) => {
  const entries = text.split(" ").map((entry) => Array.from(entry, Number));
  const [rowIndices, columnIndices, values] = transpose(entries);
  const K = sparse({ rows: 3, columns: 3, rowIndices, columnIndices, values });
  const visited = [];
  K.forEachNonzero((...entry) => visited.push(entry.join()));
  expect(visited).toEqual(["0,1,2", "0,2,3", "1,0,4", "2,2,5"]);
  expect([...multiplyAdjoint(K, [1, 10, 100])]).toEqual([40, 2, 503]);
  expectClose(K.columnNorms(), [4, 2, Math.sqrt(34)]);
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
      "view of rows": new MatrixRowSelectionView(new Matrix([rows[1], [7, 7, 7], rows[0]]), [2, 0]),
      "view of rows and columns": new MatrixSelectionView(
        new Matrix([
          [0, -3, 0],
          [2, 0, 1],
        ]),
        [1, 0],
        [2, 1, 0],
      ),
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

it("converts an operator that has entries without taking a product", () => {
  const refuse = () => expect.unreachable("a product was taken");
  const listing = {
    rows: 1,
    columns: 2,
    apply: refuse,
    applyAdjoint: refuse,
    forEachNonzero: (visit) => visit(0, 1, 3),
  };
  expect(toSparseMatrix(verticalStack([listing, gradient({ width: 2 })])).to2DArray()).toEqual([
    [0, 3],
    [-1, 1],
    [0, 0],
  ]);
});

it("counts the entries on the way to a product, and does not form too many", () => {
  const column = Array(6000).fill([1]);
  const K = product([column, transpose(column), column]);
  expect(countEntries(K)).toBe(6000 ** 2);
  expect(countEntries(product([transpose(column), column]))).toBe(6000);
  expect(toSparseMatrix(product([[Array(6000).fill(1)], K])).get(0, 0)).toBe(6000 ** 2);
});
