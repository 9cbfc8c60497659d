import type { SolvedBy, SolveOptions } from "@grpda/core";
import type { Design } from "../data/design.js";
import type { Finisher } from "../finishers/finisher.js";
import type { Limits } from "../internals.js";
import type { Primal } from "./objective.js";

/** The layers around the method. Each is on by default for "auto", and off for a named method. */
export interface LassoLayers {
  /** Iterate on a few columns at a time. */
  readonly workingSet?: boolean;
  /** Set aside the columns that the gap proves to be zero. */
  readonly screening?: boolean;
  /** Finish by solving the linear system on the support. */
  readonly polish?: boolean;
}

export type EngineOptions = SolveOptions & LassoLayers;

/** What lasts from one solve to the next. */
export interface Context {
  readonly design: Design;
  readonly finishers: readonly Finisher[];
  /** z with fresh products. */
  at(z: Float64Array): Primal;
}

export interface Start {
  readonly primal: Primal;
  /** A guess at the dual point. */
  readonly y?: Float64Array;
  /** Whether polishing goes before the first round. */
  readonly isNear: boolean;
  /** Whether it is the answer at a clearly different λ, and so not worth a gap before it is polished. */
  readonly isStale?: boolean;
  /** What gets the credit if the start is already certified. */
  readonly solvedBy: SolvedBy;
  /** What it took to find, which counts as this solve's. */
  readonly work?: ReturnType<Limits["summary"]>;
}
