import type { Shape } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import { asStored } from "../to-operator.js";
import { type Recipe, recipeOf } from "./structure.js";

/** Upper bounds on the entries of a matrix: in all, in one row and in one column. */
type Bounds = readonly [total: number, perRow: number, perColumn: number];

/** Lowers bounds to what a matrix of this shape can hold. */
type Tighten = (bounds: Bounds, shape: Shape) => Bounds;

/**
 * An upper bound on the entries of K, and of every matrix that `entriesOf` forms on the way to it.
 * Nothing large is allocated. Undefined if K is matrix-free.
 */
export function countEntries(K: LinearOperator): number | undefined {
  let most = 0;
  const tighten: Tighten = ([total, perRow, perColumn], { rows, columns }) => {
    const [inRow, inColumn] = [Math.min(perRow, columns), Math.min(perColumn, rows)];
    const count = Math.min(total, rows * inRow, columns * inColumn);
    most = Math.max(most, count);
    return [count, inRow, inColumn];
  };
  return boundsOf(K, tighten) && most;
}

function boundsOf(K: LinearOperator, tighten: Tighten): Bounds | undefined {
  const recipe = recipeOf(K);
  if (!recipe) {
    const listed = countListed(K);
    return listed && tighten(listed, K);
  }
  const operands = recipe.operands.map((operand) => boundsOf(operand, tighten));
  if (!operands.every((bounds) => bounds !== undefined)) return undefined;
  return tighten(combine(K, recipe, operands, tighten), K);
}

function combine(
  K: LinearOperator,
  recipe: Recipe,
  operands: readonly Bounds[],
  tighten: Tighten,
): Bounds {
  const { structure } = recipe;
  const { max, min } = Math;
  const fold = (pair: (A: Bounds, B: Bounds) => Bounds): Bounds => operands.reduce(pair);
  switch (structure.kind) {
    case "diagonal":
      return [K.rows, 1, 1];
    case "selection":
      return [K.rows, 1, mostRepeats(structure.picks, K.columns)];
    case "differences":
      return [2 * K.rows, 2, structure.perColumn];
    case "centered":
      return [K.rows * K.columns, K.columns, K.rows];
    case "scaled":
      return operands[0];
    case "adjoint":
      return [operands[0][0], operands[0][2], operands[0][1]];
    case "sum":
      return fold((A, B) => [A[0] + B[0], A[1] + B[1], A[2] + B[2]]);
    case "verticalStack":
      return fold((A, B) => [A[0] + B[0], max(A[1], B[1]), A[2] + B[2]]);
    case "blockDiagonal":
      return fold((A, B) => [A[0] + B[0], max(A[1], B[1]), max(A[2], B[2])]);
    case "kronecker":
      return fold((A, B) => [A[0] * B[0], A[1] * B[1], A[2] * B[2]]);
    case "product":
      return operands.reduce((A, B, k) =>
        tighten([min(A[0] * B[1], A[2] * B[0]), A[1] * B[1], A[2] * B[2]], {
          rows: K.rows,
          columns: recipe.operands[k].columns,
        }),
      );
  }
}

function countListed(K: LinearOperator): Bounds | undefined {
  const stored = asStored(K);
  if (stored?.layout === "dense") return [stored.storedEntries, K.columns, K.rows];
  if (stored) {
    const [byRows, byColumns] = [stored.byRows(), stored.byColumns()];
    return [stored.storedEntries, longestLine(byRows.starts), longestLine(byColumns.starts)];
  }
  if (typeof K.forEachNonzero !== "function") return undefined;
  const [inRow, inColumn] = [new Int32Array(K.rows), new Int32Array(K.columns)];
  let total = 0;
  K.forEachNonzero((i, j) => {
    total++;
    inRow[i]++;
    inColumn[j]++;
  });
  return [total, largest(inRow), largest(inColumn)];
}

function longestLine(starts: Int32Array): number {
  let most = 0;
  for (let i = 1; i < starts.length; i++) most = Math.max(most, starts[i] - starts[i - 1]);
  return most;
}

function mostRepeats(picks: Uint32Array, size: number): number {
  const repeats = new Int32Array(size);
  for (let i = 0; i < picks.length; i++) repeats[picks[i]]++;
  return largest(repeats);
}

function largest(counts: Int32Array): number {
  return counts.reduce((a, b) => Math.max(a, b), 0);
}
