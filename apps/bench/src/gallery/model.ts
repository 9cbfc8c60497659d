import type { Problem } from "@grpda/core";
import type { Triplets } from "@grpda/linalg";
import type { Constraints, Convex, Operand, Scalar } from "@grpda/model";
import type * as prox from "@grpda/prox";
import type { ConicProgram, Entries } from "../frame/clarabel.js";
import { minus, sumOf, type Vector, worstOf } from "../instances/arrays.js";
import type { Random } from "../instances/random.js";

/** A model in the words of @grpda/model. The entries of `variables`, end to end, are the x of `problem`. */
export interface Written {
  readonly variables: readonly Operand[];
  readonly cost: Convex | Scalar;
  readonly constraints?: Constraints;
}

/** A model with its data. `objective` and `violation` use plain loops, and not the library. */
export interface Instance {
  /** From plain arrays to what `solve` takes. A spectral model can take another release's functions. */
  problem(functions?: typeof prox): Problem;
  written(): Written;
  objective(x: Vector): number;
  /** The largest miss of a constraint, relative to the size that the constraint's terms have. */
  violation?(x: Vector): number;
  /** The form in which Clarabel solves it fastest. It has no semidefinite cone for the spectral models. */
  conic?(): ConicProgram;
}

/** @param sized Multiplies a dimension by the size that was asked for. */
export type Model = (random: Random, sized: (usual: number) => number) => Instance;

export function triplets(rows: readonly Entries[], columns: number): Triplets {
  return {
    rows: rows.length,
    columns,
    rowIndices: rows.flatMap((row, i) => row.map(() => i)),
    columnIndices: rows.flatMap((row) => row.map(([j]) => j)),
    values: rows.flatMap((row) => row.map(([, value]) => value)),
  };
}

export const valueAt = (row: Entries, x: Vector): number => sumOf(row, ([j, a]) => a * x[j]);
export const difference = (i: number, j: number): Entries => [
  [i, 1],
  [j, -1],
];
export const differences = (x: Vector): number[] => minus(x.slice(1), x);
export const mostNegative = (x: Vector): number => worstOf(x, (t) => -t);
export const largestSize = (x: Vector): number => worstOf(x, Math.abs);
export const zeros = (n: number): number[] => new Array(n).fill(0);

/** A flat matrix as its rows. */
export function rowsOf(x: Vector, width: number): Vector[] {
  return Array.from({ length: x.length / width }, (_, i) => x.slice(i * width, (i + 1) * width));
}
