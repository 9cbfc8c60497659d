import { combine, dot } from "../numerics/vectors.js";
import { checkedVector, reject } from "../parameters.js";

/** A linear map known by its products. Every operator of `@grpda/linalg` is one. */
export interface LinearMap {
  readonly rows: number;
  readonly columns: number;
  apply(x: Float64Array, out: Float64Array): void;
  applyAdjoint(y: Float64Array, out: Float64Array): void;
  /** Visits the entries that are not zero, where the map holds them. */
  forEachNonzero?(visit: (row: number, column: number, value: number) => void): void;
}

/** An array of rows, a matrix of ml-matrix or ml-sparse-matrix, or an operator. */
export type MatrixInput = readonly ArrayLike<number>[] | { to2DArray(): number[][] } | LinearMap;

export const isLinearMap = (A: MatrixInput): A is LinearMap =>
  typeof (A as LinearMap | undefined)?.applyAdjoint === "function";

/** A checked copy of a matrix, as its rows. */
export function checkedRows(name: string, A: MatrixInput): Float64Array[] {
  const rows: unknown = isLinearMap(A)
    ? rowsOfMap(A)
    : typeof A === "object" && A && "to2DArray" in A
      ? A.to2DArray()
      : A;
  if (!Array.isArray(rows)) reject(name, "a matrix", rows);
  if (rows.length === 0) reject(name, "at least 1", 0, ".length");
  return Array.from(rows, (row, i) => {
    const entries = checkedVector(name, row, undefined, `[${i}]`);
    const columns = rows[0].length;
    if (entries.length !== columns) reject(name, `${columns}`, entries.length, `[${i}].length`);
    return entries;
  });
}

function rowsOfMap(A: LinearMap): Float64Array[] {
  return Array.from({ length: A.rows }, (_, i) => {
    const unit = new Float64Array(A.rows);
    const row = new Float64Array(A.columns);
    unit[i] = 1;
    A.applyAdjoint(unit, row);
    return row;
  });
}

export function mapOfRows(rows: readonly Float64Array[]): LinearMap {
  return {
    rows: rows.length,
    columns: rows[0].length,
    apply(x, out): void {
      for (let i = 0; i < rows.length; i++) out[i] = dot(rows[i], x);
    },
    applyAdjoint(y, out): void {
      out.fill(0);
      for (let i = 0; i < rows.length; i++) combine(out, 1, out, y[i], rows[i]);
    },
  };
}
