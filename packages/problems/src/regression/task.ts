import type { SolveOptions } from "@grpda/core";
import { type MatrixLike, toOperator } from "@grpda/linalg";
import { oneForEach, toVector } from "@grpda/linalg/internal";
import { type Stored, toStored } from "../stored.js";
import { checkMagnitudes } from "./magnitudes.js";
import { checkRegressionOptions, type RegressionOptions } from "./options.js";
import { type PenaltyTerms, readPenalty } from "./penalty-terms.js";
import { Target } from "./target.js";

/** A regression's data and settings, checked. A fold is the same task with fewer rows. */
export interface Task {
  readonly X: Stored;
  readonly y: Float64Array;
  readonly target: Target;
  readonly terms: PenaltyTerms;
  readonly hasIntercept: boolean;
  readonly solver: SolveOptions;
}

/** @param ownNames The further options that the caller takes, and checks itself. */
export function readTask(
  matrix: MatrixLike,
  targets: ArrayLike<number>,
  options: RegressionOptions,
  ownNames: readonly string[],
): Task {
  const solver = checkRegressionOptions(options, ownNames);
  const X = toStored(toOperator(matrix, "X"));
  const y = toVector(targets, "y", oneForEach("rows", X, "X"));
  checkMagnitudes(X, y);
  const target = new Target(y, options);
  const terms = readPenalty(options, X);
  return { X, y, target, terms, hasIntercept: options.intercept ?? true, solver };
}
