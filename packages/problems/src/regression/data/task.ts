import type { SolveOptions } from "@grpda/core";
import { InputError, type MatrixLike, toOperator } from "@grpda/linalg";
import {
  Columns,
  gather,
  maxAbs,
  oneForEach,
  release,
  type Shape,
  type Stored,
  scatter,
  sparseColumns,
  sparseCopy,
  sum,
  toStored,
  toVector,
} from "@grpda/linalg/internal";
import { LOSSES } from "../losses/table.js";
import { checkRegressionOptions, type RegressionOptions } from "../options.js";
import type { PenaltyTerms } from "../penalties/penalty.js";
import { DESIGN } from "../tuning.js";
import { readPenalty, readWeights } from "./read-penalty.js";
import { checkTargets, type Targets } from "./response.js";
import { inEachBlock } from "./vectors.js";

/** A regression's data and settings, checked. A fold is the same task with fewer `rows`. */
export interface Task extends Targets {
  readonly X: Stored;
  /** The rows' weights before classes were balanced. */
  readonly givenWeights: Float64Array;
  readonly terms: PenaltyTerms;
  readonly solver: SolveOptions;
  /** The user's start, on these columns and rows. */
  readonly x0?: Float64Array;
  readonly y0?: Float64Array;
  /** How many columns the user's X has, and which of them this X keeps, if not all. */
  readonly givenColumns: number;
  readonly kept?: Int32Array;
}

/** The square of a product of two such numbers is still a double. */
const LARGEST = 1e70;

/**
 * Checks a task and gives it to `work`, which must not keep X: a copy made here is then released.
 *
 * @param ownNames The further options that the caller takes, and checks itself.
 */
export function withTask<Result>(
  matrix: MatrixLike,
  targets: ArrayLike<number>,
  options: RegressionOptions & { readonly prepare?: unknown },
  ownNames: readonly string[],
  work: (task: Task) => Result,
): Result {
  const solver = checkRegressionOptions(options, ownNames);
  const { loss = "squared", intercept: hasIntercept = true } = options;
  const X = readMatrix(matrix, "X", loss);
  const forEachRow = (values: ArrayLike<number>, name: string): Float64Array =>
    checkSize(toVector(values, name, oneForEach("rows", X, "X")), name);
  const y = forEachRow(targets, "y");
  const offset = options.offset === undefined ? undefined : forEachRow(options.offset, "offset");
  const givenWeights = checkSize(
    readWeights(options.sampleWeights, X, "X", "at least 0", "rows"),
    "sampleWeights",
  );
  const rows = givenWeights.includes(0) ? rowsWhere(X.rows, (i) => givenWeights[i] > 0) : undefined;
  if (rows?.length === 0) throw new InputError("sampleWeights", "Every one of sampleWeights is 0");
  const shape = LOSSES[loss].parameter;
  const parameter = shape && (options[shape.name] ?? shape.usual);
  const given = { loss, parameter, y, offset, rows, weights: givenWeights, hasIntercept };
  const labels = checkTargets(given);
  const outputs = LOSSES[loss].target === "classes" ? labels.length : 1;
  const weights = options.balanceClasses ? balanced(y, givenWeights, labels.length) : givenWeights;
  const terms = readPenalty(options, X, outputs);
  const start = (name: "x0" | "y0", side: keyof Shape): Float64Array | undefined => {
    const { length, because } = oneForEach(side, X, "X");
    const classes = outputs > 1 ? ` and there are ${outputs} classes` : "";
    const size = { length: outputs * length, because: because + classes };
    return solver[name] === undefined ? undefined : toVector(solver[name], name, size);
  };
  const [x0, dual] = [start("x0", "columns"), start("y0", "rows")];
  const y0 = dual && rows ? gather(dual, inEachBlock(rows, X.rows, outputs)) : dual;
  const whole = {
    ...given,
    labels,
    X,
    weights,
    givenWeights,
    terms,
    solver,
    x0,
    y0,
    givenColumns: X.columns,
  };
  const task = options.prepare ? whole : withoutEmptyColumns(whole, outputs);
  const result = work({ ...task, X: task.X.withThreads(solver.threads ?? X.threads) });
  if (task.X !== X) release(task.X);
  if (X !== matrix) release(X);
  return result;
}

/** A matrix in the form whose products are fastest, with no column out of range. */
export function readMatrix(matrix: MatrixLike, name: string, loss: Task["loss"]): Stored {
  const given = toStored(toOperator(matrix, name), name);
  const isLarge = given.layout === "dense" && given.storedEntries >= DESIGN.leastLarge;
  const isTall = given.rows >= DESIGN.tall * given.columns;
  const share = isTall && loss !== "squared" ? DESIGN.sparseShareOfTall : DESIGN.sparseShare;
  const X = (isLarge && sparseCopy(given, share)?.withThreads(given.threads)) || given;
  if (X !== given && given !== matrix) release(given);
  // A column's largest entry is between its norm and that over √rows, which clears nearly all.
  const [norms, largestIn] = [X.columnNorms(), new Columns({ table: X }).scanner()];
  const least = Math.sqrt(X.rows) / LARGEST;
  for (let j = 0; j < norms.length; j++) {
    if (norms[j] >= least && norms[j] <= LARGEST) continue;
    const largest = largestIn(j);
    if (largest > 0) checkSize(Float64Array.of(largest), name, `column ${j} of ${name}`);
  }
  return X;
}

/** Refuses data so large or small that a column would pass for constant, or a loss for zero. */
function checkSize(values: Float64Array, argument: string, place: string = argument): Float64Array {
  const size = maxAbs(values);
  if (size === 0 || (size >= 1 / LARGEST && size <= LARGEST)) return values;
  const need = "must be from 1e-70 to 1e70: change its units";
  throw new InputError(argument, `The largest size in ${place} is ${size}, but ${need}`);
}

export function rowsWhere(count: number, holds: (i: number) => boolean): Int32Array {
  const rows = new Int32Array(count);
  let found = 0;
  for (let i = 0; i < count; i++) if (holds(i)) rows[found++] = i;
  return rows.subarray(0, found);
}

function balanced(y: Float64Array, weights: Float64Array, classes: number): Float64Array {
  const totals = new Map<number, number>();
  for (const [i, label] of y.entries()) totals.set(label, (totals.get(label) ?? 0) + weights[i]);
  const each = sum(weights) / classes;
  return weights.map((weight, i) => weight && (weight * each) / (totals.get(y[i]) as number));
}

/**
 * The task without its columns that have no entries, if they outnumber the entries: each fit
 * would pass over them many times. They stay where the penalty counts them.
 */
function withoutEmptyColumns(task: Task, outputs: number): Task {
  const { X, terms, x0 } = task;
  if (X.layout === "dense" || terms.groups || terms.custom || X.columns <= X.storedEntries)
    return task;
  const norms = X.columnNorms();
  const kept = rowsWhere(X.columns, (j) => norms[j] > 0).slice();
  if (kept.length === 0 || X.columns - kept.length <= X.storedEntries) return task;
  return {
    ...task,
    X: sparseColumns(X, kept),
    terms: { ...terms, weights: gather(terms.weights, kept) },
    x0: x0 && gather(x0, inEachBlock(kept, X.columns, outputs)),
    kept,
  };
}

/** Blocks with an entry for each column of the task, as blocks for the columns of the user's X. */
export function widen({ kept, givenColumns }: Task, values: Float64Array): Float64Array {
  if (!kept) return values;
  const blocks = values.length / kept.length;
  return scatter(values, inEachBlock(kept, givenColumns, blocks), blocks * givenColumns);
}
