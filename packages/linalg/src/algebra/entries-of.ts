import type { LinearOperator } from "../linear-operator.js";
import { accumulate, type Compressed, type Entries, mergeRepeats } from "../stored/compressed.js";
import type { DenseOperator } from "../stored/dense-operator.js";
import { SlicedOperator } from "../stored/sliced-operator.js";
import { readSparse } from "../stored/sparse.js";
import type { SparseOperator } from "../stored/sparse-operator.js";
import { asStored } from "../to-operator.js";
import {
  added,
  allocate,
  appendRow,
  kroneckerProduct,
  multiplied,
  stacked,
  transposed,
  trimmed,
} from "./entry-arithmetic.js";
import { recipeOf, type Structure } from "./structure.js";

/** The entries of K, in arrays that are the caller's own. Undefined if K is matrix-free. */
export function entriesOf(K: LinearOperator, name: string = "K"): Entries | undefined {
  return hasEntries(K) ? writeOut(K, name) : undefined;
}

function hasEntries(K: LinearOperator): boolean {
  return recipeOf(K)?.operands.every(hasEntries) ?? typeof K.forEachNonzero === "function";
}

function writeOut(K: LinearOperator, name: string): Entries {
  const recipe = recipeOf(K);
  if (K instanceof SlicedOperator) return copyOf(K, K.byRows);
  if (!recipe) {
    const stored = asStored(K) ?? readListed(K, name);
    return stored.layout === "dense" ? ofDense(stored) : copyOf(stored, stored.byRows());
  }
  const { structure } = recipe;
  const operands = recipe.operands.map((operand) => writeOut(operand, name));
  const [A] = operands;
  switch (structure.kind) {
    case "diagonal":
      return oneInEachRow(K, undefined, structure.entries);
    case "selection":
      return oneInEachRow(K, structure.picks);
    case "differences":
      return ofDifferences(K, structure);
    case "centered":
      return added(
        A,
        repeatedRow(
          K.rows,
          structure.means.map((mean) => -mean),
        ),
      );
    case "scaled":
      return withoutZeros({ ...A, values: A.values.map((value) => structure.factor * value) });
    case "adjoint":
      return transposed(A);
    case "sum":
      return operands.reduce((S, B) => added(S, B));
    case "verticalStack":
    case "blockDiagonal":
      return stacked(operands, structure.kind === "blockDiagonal");
    case "kronecker":
      return operands.reduce((C, B) => kroneckerProduct(C, B));
    case "product":
      return operands.reduce((C, B) => multiplied(C, B));
  }
}

/** The entries that a user's operator lists, checked and put in order. */
function readListed(K: LinearOperator, name: string): SparseOperator {
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  K.forEachNonzero?.((i, j, value) => {
    rowIndices.push(i);
    columnIndices.push(j);
    values.push(value);
  });
  return readSparse({ rows: K.rows, columns: K.columns, rowIndices, columnIndices, values }, name);
}

function copyOf(K: LinearOperator, { starts, indices, values }: Compressed): Entries {
  const count = starts[K.rows];
  return {
    rows: K.rows,
    columns: K.columns,
    starts: starts.slice(),
    indices: indices.slice(0, count),
    values: values.slice(0, count),
  };
}

function ofDense(K: DenseOperator): Entries {
  const { rows, columns, stride } = K;
  const A = allocate(rows, columns, rows * columns);
  const entries = K.entries();
  for (let i = 0; i < rows; i++) appendRow(A, i, entries, i * stride);
  return trimmed(A);
}

function oneInEachRow(K: LinearOperator, picks?: Uint32Array, values?: Float64Array): Entries {
  const A = allocate(K.rows, K.columns, K.rows);
  for (let i = 0; i < K.rows; i++) {
    A.starts[i + 1] = i + 1;
    A.indices[i] = picks ? picks[i] : i;
    A.values[i] = values ? values[i] : 1;
  }
  return values ? withoutZeros(A) : A;
}

function ofDifferences(K: LinearOperator, structure: Structure & { kind: "differences" }): Entries {
  const A = allocate(K.rows, K.columns, 2 * K.rows);
  structure.forEach((row) => {
    A.starts[row + 1] = 2;
  });
  accumulate(A.starts);
  structure.forEach((row, from, to) => {
    const k = A.starts[row];
    A.indices[k] = from;
    A.values[k] = -1;
    A.indices[k + 1] = to;
    A.values[k + 1] = 1;
  });
  return trimmed(A);
}

function repeatedRow(rows: number, row: Float64Array): Entries {
  const A = allocate(rows, row.length, rows * row.length);
  for (let i = 0; i < rows; i++) appendRow(A, i, row, 0);
  return trimmed(A);
}

function withoutZeros(A: Entries): Entries {
  mergeRepeats(A);
  return trimmed(A);
}
