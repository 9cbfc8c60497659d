import type { SolveOptions, Summary } from "@grpda/core";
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

/**
 * The solver's options. `y0`, and the y that `stop` sees, are duals with the signs of the result's.
 * `threads` has no effect: the iteration runs on one.
 */
export interface LinearProgramOptions extends Omit<SolveOptions, "average"> {
  /** Solve a model that has integer columns as if it had none. */
  readonly relax?: boolean;
  /** Default true. */
  readonly presolve?: boolean;
}

export interface LinearProgramResult extends Summary {
  /** Within its bounds exactly. If the status is "unbounded", a feasible point. */
  readonly x: Float64Array;
  /** Ax */
  readonly rowValues: Float64Array;
  /** The change of the objective for each unit by which a row's binding bound rises, in either sense. */
  readonly duals: Float64Array;
  /** c − Aᵀ·duals: the same for the bounds of the columns. */
  readonly reducedCosts: Float64Array;
  /**
   * The proof, scaled to a largest entry of 1. If "unbounded", a direction of x that stays feasible
   * and improves the objective. If "infeasible", a weight for each row, positive on a lower bound
   * and negative on an upper one: no x within its bounds satisfies the rows' weighted sum.
   */
  readonly ray?: Float64Array;
  /** A lower bound that is above its upper bound. It is the whole proof, and `ray` is zero. */
  readonly crossedBounds?: { readonly of: "row" | "column"; readonly index: number };
  /** The same values under the program's names, if it has any. */
  readonly byName?: Readonly<
    Record<"x" | "reducedCosts" | "rowValues" | "duals", Readonly<Record<string, number>>>
  >;
}
