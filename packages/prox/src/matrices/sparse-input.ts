import type { Triplets } from "../convex-function.js";
import { ROUNDING } from "../domain.js";
import { InputError } from "../input-error.js";
import { probe } from "../numerics/probe.js";
import { COUNT, checkedNumber, FINITE, reject } from "../parameters.js";
import { checkedRows, isLinearMap, type LinearMap, type MatrixInput } from "./matrix-input.js";
import { product, TripletList, transposed, tripletsOfRows } from "./triplets.js";

/** Primes, so that the columns of a stencil on a grid are unlikely to fall on one comb. */
const COMB_SPACINGS = [7, 31, 127];
/** The most rows times columns that are read from an operator one row at a time. */
const MOST_CELLS = 2 ** 28;

/** The checked entries of a matrix. One that is sparse is never written out in full. */
export function checkedEntries(name: string, A: MatrixInput | Triplets): Triplets {
  if (typeof A !== "object" || A === null) reject(name, "a matrix", A);
  if (isTriplets(A)) return checkedTriplets(name, A);
  if (isLinearMap(A)) return checkedTriplets(name, entriesOfMap(name, A));
  if (!isSparseMatrix(A)) return tripletsOfRows(checkedRows(name, A));
  const { rows: rowIndices, columns: columnIndices, values } = A.getNonZeros();
  const { rows, columns } = A;
  return checkedTriplets(name, { rows, columns, rowIndices, columnIndices, values });
}

/** A matrix of ml-sparse-matrix. */
interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  getNonZeros(): Record<"rows" | "columns" | "values", ArrayLike<number>>;
}

const isSparseMatrix = (A: object): A is SparseMatrix => "getNonZeros" in A;

/** The views of ml-matrix have `rowIndices` too. */
const isTriplets = (A: object): A is Triplets => "rowIndices" in A && !("to2DArray" in A);

function checkedTriplets(name: string, A: Triplets): Triplets {
  for (const side of ["rows", "columns"] as const) checkedNumber(`${name}.${side}`, A[side], COUNT);
  for (const key of ["values", "rowIndices", "columnIndices"] as const) {
    const length = A[key]?.length;
    if (!Number.isInteger(length)) reject(name, "an array of numbers", A[key], `.${key}`);
    if (length !== A.values.length) reject(name, `${A.values.length}`, length, `.${key}.length`);
  }
  for (const [key, limit] of [
    ["rowIndices", A.rows],
    ["columnIndices", A.columns],
  ] as const) {
    const indices = A[key];
    for (let k = 0; k < indices.length; k++) {
      if (Number.isInteger(indices[k]) && indices[k] >= 0 && indices[k] < limit) continue;
      reject(name, `a whole number from 0 to ${limit - 1}`, indices[k], `.${key}[${k}]`);
    }
  }
  for (let k = 0; k < A.values.length; k++) {
    if (Number.isFinite(A.values[k])) continue;
    reject(name, FINITE[0], A.values[k], `[${A.rowIndices[k]}][${A.columnIndices[k]}]`);
  }
  return A;
}

function entriesOfMap(name: string, A: LinearMap): Triplets {
  const list = new TripletList(A.rows, A.columns);
  if (A.forEachNonzero) {
    A.forEachNonzero((i, j, value) => list.add(i, j, value));
    return list;
  }
  for (const spacing of COMB_SPACINGS) {
    const found = 2 * spacing < A.rows && readByCombs(A, spacing);
    if (found) return found;
  }
  if (A.rows * A.columns > MOST_CELLS) {
    const remedy = "give its entries, or make it the solver's K";
    throw new InputError(name, `${name} is too large to be read from its products: ${remedy}.`);
  }
  const [unit, row] = [new Float64Array(A.rows), new Float64Array(A.columns)];
  for (let i = 0; i < A.rows; unit[i++] = 0) {
    unit[i] = 1;
    A.applyAdjoint(unit, row);
    list.addRow(i, row);
  }
  return list;
}

/**
 * The entries of a band or a stencil, from a few products. A comb has a 1 in every column that is
 * congruent to its first. If a row meets it only once, the product is the entry, and the product
 * with the numbers of the columns in place of the ones tells which column that is.
 */
function readByCombs(A: LinearMap, spacing: number): Triplets | undefined {
  const list = new TripletList(A.rows, A.columns);
  const comb = new Float64Array(A.columns);
  const [entries, moments] = [new Float64Array(A.rows), new Float64Array(A.rows)];
  for (let first = 0; first < spacing; first++) {
    comb.fill(0);
    for (let j = first; j < A.columns; j += spacing) comb[j] = 1;
    A.apply(comb, entries);
    for (let j = first; j < A.columns; j += spacing) comb[j] = j;
    A.apply(comb, moments);
    for (let i = 0; i < A.rows; i++) {
      if (entries[i] === 0) continue;
      const j = Math.round(moments[i] / entries[i]);
      if (!(j >= 0 && j < A.columns && j % spacing === first)) return undefined;
      list.add(i, j, entries[i]);
    }
  }
  return hasSameProducts(list, A) ? list : undefined;
}

/** Tests both products, since a small entry that hides beside a large one may show in only one. */
function hasSameProducts(found: Triplets, A: LinearMap): boolean {
  const agrees = (M: Triplets, apply: LinearMap["apply"]): boolean => {
    const [x, expected] = [probe(M.columns), new Float64Array(M.rows)];
    apply(x, expected);
    const sizes = product(
      { ...M, values: Float64Array.from(M.values).map(Math.abs) },
      x.map(Math.abs),
    );
    return product(M, x).every((entry, i) => Math.abs(entry - expected[i]) <= ROUNDING * sizes[i]);
  };
  return agrees(found, A.apply.bind(A)) && agrees(transposed(found), A.applyAdjoint.bind(A));
}
