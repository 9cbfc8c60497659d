import type { StoredOperator } from "@grpda/linalg";

/** A matrix as plain arrays, in the forms that `toOperator` takes. */
export type PlainMatrix = DenseMatrix | SparseMatrix;

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

export interface DenseMatrix extends Shape {
  /** Row by row. */
  readonly data: Float64Array;
}

export interface SparseMatrix extends Shape {
  readonly rowIndices: Uint32Array;
  readonly columnIndices: Uint32Array;
  readonly values: Float64Array;
}

/** Visits every stored entry. */
export function forEachEntry(
  K: PlainMatrix,
  visit: (row: number, column: number, value: number) => void,
): void {
  if ("data" in K) {
    for (let i = 0, k = 0; i < K.rows; i++) {
      for (let j = 0; j < K.columns; j++) visit(i, j, K.data[k++]);
    }
  } else {
    for (let k = 0; k < K.values.length; k++) {
      visit(K.rowIndices[k], K.columnIndices[k], K.values[k]);
    }
  }
}

/** Kx by the obvious loop, so that instances and checks owe nothing to the library's kernels. */
export function times(K: PlainMatrix, x: ArrayLike<number>): Float64Array {
  const product = new Float64Array(K.rows);
  forEachEntry(K, (i, j, value) => {
    product[i] += value * x[j];
  });
  return product;
}

/** Kᵀy, likewise. */
export function adjointTimes(K: PlainMatrix, y: ArrayLike<number>): Float64Array {
  const product = new Float64Array(K.columns);
  forEachEntry(K, (i, j, value) => {
    product[j] += value * y[i];
  });
  return product;
}

/** An operator's entries as plain arrays, in its own layout. */
export function toPlain(K: StoredOperator): PlainMatrix {
  const { rows, columns } = K;
  if (K.layout === "dense") {
    const data = new Float64Array(rows * columns);
    K.forEachNonzero((i, j, value) => {
      data[i * columns + j] = value;
    });
    return { rows, columns, data };
  }
  const entries: [number, number, number][] = [];
  K.forEachNonzero((...entry) => entries.push(entry));
  return {
    rows,
    columns,
    rowIndices: Uint32Array.from(entries, ([i]) => i),
    columnIndices: Uint32Array.from(entries, ([, j]) => j),
    values: Float64Array.from(entries, ([, , value]) => value),
  };
}
