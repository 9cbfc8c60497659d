// The algebra of operators, on matrices that are written out. No function changes its operands.
import { type Entries, transposeInto } from "../stored/compressed.js";
import { DenseOperator } from "../stored/dense-operator.js";
import type { Triplets } from "../stored/stored-operator.js";

/** A matrix with room for `count` entries, to be filled row by row. */
export function allocate(rows: number, columns: number, count: number): Entries {
  const [starts, indices] = [new Int32Array(rows + 1), new Int32Array(count)];
  return { rows, columns, starts, indices, values: new Float64Array(count) };
}

/** A without the room that it did not use. */
export function trimmed(A: Entries): Entries {
  const count = A.starts[A.rows];
  if (count === A.values.length) return A;
  return { ...A, indices: A.indices.slice(0, count), values: A.values.slice(0, count) };
}

export function transposed(A: Entries): Entries {
  const T = allocate(A.columns, A.rows, A.starts[A.rows]);
  transposeInto(A, T);
  return T;
}

/** The same entries, in the form that `sparse` reads. */
export function toTriplets({ rows, columns, starts, indices, values }: Entries): Triplets {
  const rowIndices = new Int32Array(indices.length);
  for (let i = 0; i < rows; i++) rowIndices.fill(i, starts[i], starts[i + 1]);
  return { rows, columns, rowIndices, columnIndices: indices, values };
}

/** Σ|entry| along each row. */
export function absoluteSums({ rows, starts, values }: Entries): Float64Array {
  const sums = new Float64Array(rows);
  for (let i = 0, k = 0; i < rows; i++)
    for (; k < starts[i + 1]; k++) sums[i] += Math.abs(values[k]);
  return sums;
}

/** The first entry of a square M that differs from its mirror image by more than is allowed. */
export function firstAsymmetry(
  M: Entries,
  allowed: (i: number, j: number, entry: number) => number,
): { i: number; j: number; entry: number; mirror: number } | undefined {
  const T = transposed(M);
  for (let i = 0, p = 0, q = 0; i < M.rows; i++) {
    while (p < M.starts[i + 1] || q < T.starts[i + 1]) {
      const inM = p < M.starts[i + 1] ? M.indices[p] : M.rows;
      const inT = q < T.starts[i + 1] ? T.indices[q] : M.rows;
      const j = Math.min(inM, inT);
      const entry = inM === j ? M.values[p++] : 0;
      const mirror = inT === j ? T.values[q++] : 0;
      if (entry !== mirror && Math.abs(entry - mirror) > allowed(i, j, entry))
        return { i, j, entry, mirror };
    }
  }
  return undefined;
}

/** The blocks one below the other, and each to the right of the last if `isDiagonal`. */
export function stacked(blocks: readonly Entries[], isDiagonal: boolean): Entries {
  const total = (size: (A: Entries) => number): number => blocks.reduce((n, A) => n + size(A), 0);
  const S = allocate(
    total((A) => A.rows),
    isDiagonal ? total((A) => A.columns) : blocks[0].columns,
    total((A) => A.starts[A.rows]),
  );
  let [row, column] = [0, 0];
  for (const { rows, columns, starts, indices, values } of blocks) {
    const start = S.starts[row];
    for (let i = 1; i <= rows; i++) S.starts[row + i] = start + starts[i];
    S.values.set(values.subarray(0, starts[rows]), start);
    S.indices.set(indices.subarray(0, starts[rows]), start);
    for (let k = start; column > 0 && k < start + starts[rows]; k++) S.indices[k] += column;
    row += rows;
    if (isDiagonal) column += columns;
  }
  return S;
}

export function added(A: Entries, B: Entries): Entries {
  const S = allocate(A.rows, A.columns, A.values.length + B.values.length);
  for (let i = 0, p = 0, q = 0, count = 0; i < A.rows; i++) {
    const [endOfA, endOfB] = [A.starts[i + 1], B.starts[i + 1]];
    while (p < endOfA || q < endOfB) {
      const inA = p < endOfA ? A.indices[p] : A.columns;
      const inB = q < endOfB ? B.indices[q] : A.columns;
      S.indices[count] = Math.min(inA, inB);
      S.values[count] = (inA <= inB ? A.values[p++] : 0) + (inB <= inA ? B.values[q++] : 0);
      if (S.values[count] !== 0) count++;
    }
    S.starts[i + 1] = count;
  }
  return trimmed(S);
}

export function kroneckerProduct(A: Entries, B: Entries): Entries {
  const C = allocate(A.rows * B.rows, A.columns * B.columns, A.values.length * B.values.length);
  for (let i = 0, count = 0; i < A.rows; i++) {
    for (let k = 0; k < B.rows; k++) {
      for (let p = A.starts[i]; p < A.starts[i + 1]; p++) {
        for (let q = B.starts[k]; q < B.starts[k + 1]; q++) {
          C.indices[count] = A.indices[p] * B.columns + B.indices[q];
          C.values[count++] = A.values[p] * B.values[q];
        }
      }
      C.starts[i * B.rows + k + 1] = count;
    }
  }
  return C;
}

/** A dense product is faster than a sparse one once one entry in so many is nonzero. */
const DENSE_ADVANTAGE = 3;

export function multiplied(A: Entries, B: Entries): Entries {
  const isFull = ({ rows, columns, values }: Entries): boolean =>
    DENSE_ADVANTAGE * values.length >= rows * columns;
  return isFull(A) && isFull(B) ? multipliedDensely(A, B) : multipliedSparsely(A, B);
}

function scatterRow(A: Entries, i: number, out: Float64Array, at: number): void {
  for (let k = A.starts[i]; k < A.starts[i + 1]; k++) out[at + A.indices[k]] = A.values[k];
}

/** Fills row i, the first that is not filled, with the nonzeros of `from` that follow `at`. */
export function appendRow(A: Entries, i: number, from: Float64Array, at: number): void {
  const { starts, indices, values, columns } = A;
  let count = starts[i];
  for (let j = 0; j < columns; j++) {
    if (from[at + j] === 0) continue;
    indices[count] = j;
    values[count++] = from[at + j];
  }
  starts[i + 1] = count;
}

function multipliedDensely(A: Entries, B: Entries): Entries {
  const right = new DenseOperator(B, "K");
  for (let i = 0; i < B.rows; i++) scatterRow(B, i, right.entries(), i * right.stride);
  const C = allocate(A.rows, B.columns, A.rows * B.columns);
  const [row, result] = [new Float64Array(A.columns), new Float64Array(B.columns)];
  for (let i = 0; i < A.rows; i++) {
    scatterRow(A, i, row.fill(0), 0);
    right.applyAdjoint(row, result);
    appendRow(C, i, result, 0);
  }
  right.block.release();
  return trimmed(C);
}

/** A row at a time, by Gustavson's method. */
function multipliedSparsely(A: Entries, B: Entries): Entries {
  const { starts, indices, values } = B;
  const lastRow = new Int32Array(B.columns).fill(-1);
  const found = new Int32Array(B.columns);

  /** Lists in `found` the columns of row i of AB, and returns how many there are. */
  function findColumns(i: number): number {
    let count = 0;
    for (let p = A.starts[i]; p < A.starts[i + 1] && count < B.columns; p++) {
      for (let q = starts[A.indices[p]], end = starts[A.indices[p] + 1]; q < end; q++) {
        if (lastRow[indices[q]] === i) continue;
        lastRow[indices[q]] = i;
        found[count++] = indices[q];
      }
    }
    return count;
  }

  let total = 0;
  for (let i = 0; i < A.rows; i++) total += findColumns(i);
  lastRow.fill(-1);
  const C = allocate(A.rows, B.columns, total);
  const sums = new Float64Array(B.columns);
  for (let i = 0, count = 0; i < A.rows; i++) {
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++) {
      const weight = A.values[p];
      for (let q = starts[A.indices[p]], end = starts[A.indices[p] + 1]; q < end; q++) {
        sums[indices[q]] += weight * values[q];
      }
    }
    const length = findColumns(i);
    if (A.starts[i + 1] - A.starts[i] > 1) found.subarray(0, length).sort();
    for (let k = 0; k < length; k++) {
      C.indices[count] = found[k];
      C.values[count] = sums[found[k]];
      if (C.values[count] !== 0) count++;
      sums[found[k]] = 0;
    }
    C.starts[i + 1] = count;
  }
  return trimmed(C);
}
