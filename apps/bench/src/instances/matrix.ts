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
