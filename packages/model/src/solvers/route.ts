import type { Summary, WarmSolveOptions } from "@grpda/core";
import type { Numbers, Placed } from "../compile/compiled.js";
import type { Bounds, Multipliers } from "./bounds.js";

export type SolverName = "solve" | "linearProgram" | "quadraticProgram";

/** What a solver found, in the compiled model's terms. */
export interface Outcome {
  /** The solver's own result, from which it can start again. */
  readonly summary: Summary & { readonly x: Float64Array; readonly exact?: boolean };
  /** That of the minimisation, with its constant. */
  readonly objective: number;
  readonly x: Float64Array;
  readonly multipliers: Multipliers;
}

/** A compiled model in the form that one solver takes. */
export interface Route {
  readonly solver: SolverName;
  /** Equal for routes whose results can start one another. */
  readonly layout: string;
  /** The blocks that it takes as bounds on x. */
  readonly boundBlocks: readonly Placed[];
  solve(numbers: Numbers, bounds: Bounds, options: WarmSolveOptions): Outcome;
}

/** The options, with progress reports that count a constant which the solver is not given. */
export function withConstant<Options extends WarmSolveOptions>(
  options: Options,
  constant: number,
): Options {
  const { onProgress } = options;
  if (typeof onProgress !== "function") return options;
  return {
    ...options,
    onProgress: (check) => onProgress({ ...check, objective: check.objective + constant }),
  };
}
