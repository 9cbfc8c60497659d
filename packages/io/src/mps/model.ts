import type { Triplets } from "@grpda/linalg";

/**
 * The program min or max c·x + constant, with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper.
 * It is what `linearProgram` takes. A bound that is absent is ±Infinity.
 */
export interface MpsModel {
  name: string;
  sense: "min" | "max";
  c: Float64Array;
  constant: number;
  A: Triplets;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  rowNames: string[];
  columnNames: string[];
  /** The indices of the columns that must be whole numbers. */
  integerColumns: number[];
  /** What was skipped or assumed, in sentences to show to the user. */
  notes: string[];
}

/** A program whose objective also has ½xᵀQx. It is what `quadraticProgram` takes. */
export interface QpsModel extends MpsModel {
  /** Symmetric, with both triangles listed. */
  Q: Triplets;
}

/** A linear program, or a quadratic one if it has a `Q`. */
export interface ProgramModel extends MpsModel {
  /** The matrix of ½xᵀQx, with both triangles listed. Absent if the objective is linear. */
  Q?: Triplets;
}
