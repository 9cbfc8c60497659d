import type { SolvedBy, SolveOptions, Summary } from "@grpda/core";
import type { MatrixLike } from "@grpda/linalg";

/** One number for all, or one for each. ±Infinity, or a size of 1e20 or more, means no bound. */
export type Bounds = number | ArrayLike<number>;

/** min or max c·x + constant, with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper. */
export interface LinearProgram {
  readonly c: ArrayLike<number>;
  /** Without it there are no rows, and no `rowLower` or `rowUpper`. */
  readonly A?: MatrixLike;
  /** Default −Infinity. */
  readonly rowLower?: Bounds;
  /** Default Infinity. */
  readonly rowUpper?: Bounds;
  /** Default 0. */
  readonly lower?: Bounds;
  /** Default Infinity. */
  readonly upper?: Bounds;
  /** Default "min". */
  readonly sense?: "min" | "max";
  readonly constant?: number;
  readonly rowNames?: readonly string[];
  readonly columnNames?: readonly string[];
  /** The indices of columns that must be whole numbers. If there are any, `relax` is needed. */
  readonly integerColumns?: ArrayLike<number>;
  /** As `readMps` returns them. The solver does not read them. */
  readonly name?: string;
  readonly notes?: readonly string[];
}

/** min or max ½xᵀQx + c·x + constant, within the bounds of a `LinearProgram`. */
export interface QuadraticProgram extends Omit<LinearProgram, "c"> {
  /**
   * Both triangles. It must be symmetric, and positive semidefinite for a minimum or negative
   * semidefinite for a maximum. Without it the program is linear.
   */
  readonly Q?: MatrixLike;
  /** Default zeros. */
  readonly c?: ArrayLike<number>;
}

/**
 * The solver's options. `y0`, and the y that `stop` sees, are duals with the signs of the result's.
 * `threads` has no effect: the iteration runs on one.
 */
export interface LinearProgramOptions extends Omit<SolveOptions, "average"> {
  /** Solve a model that has integer columns as if it had none. */
  readonly relax?: boolean;
  /** Default true. */
  readonly presolve?: boolean;
  /**
   * The result of an earlier solve, with other costs or bounds, to go on from. Besides its point,
   * that reuses its metric and, from the third solve of a series, the analysis of the matrices.
   */
  readonly warmStart?: { readonly x: ArrayLike<number>; readonly duals?: ArrayLike<number> };
}

export type QuadraticProgramOptions = LinearProgramOptions;
export type QuadraticProgramResult = LinearProgramResult;

export interface ProgramSummary extends Summary {
  /**
   * Whether the rows, the reduced costs and the gap all hold to rounding. Only then is the optimum
   * certified: otherwise a tolerance was met, and `gap` is an estimate.
   */
  readonly exact: boolean;
  readonly solvedBy: SolvedBy;
  readonly factorizations: number;
}

export interface LinearProgramResult extends ProgramSummary {
  /** The largest miss of any row, in its own units. */
  readonly violation: number;
  /** Within its bounds exactly. If the status is "unbounded", a feasible point. */
  readonly x: Float64Array;
  /** Ax */
  readonly rowValues: Float64Array;
  /** The change of the objective for each unit by which a row's binding bound rises, in either sense. */
  readonly duals: Float64Array;
  /** c + Qx − Aᵀ·duals: the same for the bounds of the columns. */
  readonly reducedCosts: Float64Array;
  /**
   * The proof, scaled to a largest entry of 1. If "unbounded", a direction of x that stays feasible
   * and improves the objective. If "infeasible", a weight for each row, positive on a lower bound
   * and negative on an upper one: no x within its bounds satisfies the rows' weighted sum.
   */
  readonly ray?: Float64Array;
  /** A lower bound that is above its upper bound. It is the whole proof, and `ray` is zero. */
  readonly crossedBounds?: { readonly of: "row" | "column"; readonly index: number };
  /** The same values under the program's names, if it has any, and at most 8 million rows and columns. */
  readonly byName?: Readonly<
    Record<"x" | "reducedCosts" | "rowValues" | "duals", Readonly<Record<string, number>>>
  >;
}
