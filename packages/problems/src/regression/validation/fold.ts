import type { SolveOptions } from "@grpda/core";
import type { Limits } from "@grpda/core/internal";
import { InputError, type LinearOperator, type MatrixLike } from "@grpda/linalg";
import { Columns, gather, scatter, sum } from "@grpda/linalg/internal";
import { missingFrom, responseOf } from "../data/response.js";
import { readMatrix, rowsWhere, type Task } from "../data/task.js";
import type { Solution } from "../engine/engine.js";
import { productOf } from "../engine/objective.js";
import type { Loss } from "../losses/loss.js";
import { Regression } from "../regression.js";
import type { FoldOptions } from "./assign-folds.js";
import { condense, isWorthCondensing, merged } from "./condense.js";
import { FoldPath } from "./fold-path.js";

export type Prepare = (trainingRows: Int32Array) => MatrixLike;

/** The folds that have rows to score. All share X, of which each sees its own rows. */
export function foldsOf(
  whole: Regression,
  limits: Limits,
  assigned: Int32Array,
  { forward, prepare }: FoldOptions & { readonly prepare?: Prepare },
): Fold[] {
  const { task, response } = whole;
  const count = assigned.reduce((most, fold) => Math.max(most, fold + 1), 0);
  const rowsOf = (holds: (fold: number) => boolean): Int32Array =>
    rowsWhere(assigned.length, (i) => task.weights[i] > 0 && holds(assigned[i]));
  const parts = Array.from({ length: count }, (_, k) => rowsOf((fold) => fold === k));
  // Condensing pays only over the fits to come, so it is given up once time has run out.
  const mayCondense = (): boolean => isWorthCondensing(task, count) && !limits.isOutOfTime;
  // Folds that share X have each row condensed once.
  const condensed = parts.map((rows) =>
    mayCondense() && !prepare && rows.length > 0 ? condense({ ...task, rows }) : undefined,
  );
  const folds: Fold[] = [];
  for (let k = forward ? 1 : 0; k < count; k++) {
    if (parts[k].length === 0) continue;
    const trains = (fold: number): boolean => (forward ? fold < k : fold !== k);
    const rows = rowsOf(trains);
    const lack = missingFrom({ ...task, rows });
    if (lack) {
      const message = `${forward ? "Before" : "Without"} fold ${k}, y has ${lack}, so there is nothing to fit`;
      const remedy = forward ? "use fewer folds" : "each kind of row must be in two folds or more";
      throw new InputError("folds", `${message}: ${remedy}`);
    }
    const X = prepare ? prepared(task, prepare(rows.slice())) : task.X;
    const labels = response.outputs === 1 ? response.labels : undefined;
    const training = { ...task, X, rows, labels };
    const heldOut = { ...training, rows: parts[k] };
    const others = condensed.flatMap((part, fold) => (part && trains(fold) ? [part] : []));
    const condenses = mayCondense();
    const fitted = !condenses ? training : condensed[k] ? merged(others) : condense(training);
    const scored = condenses ? (condensed[k] ?? condense(heldOut)) : undefined;
    folds.push(new Fold(k, whole, new Regression(fitted, limits, whole), heldOut, scored));
  }
  if (folds.some((fold) => fold.weight > 0)) return folds;
  throw new InputError("folds", "No fold holds out a row that its fit could predict");
}

function prepared({ X, loss, solver }: Task, matrix: MatrixLike): Task["X"] {
  const made = readMatrix(matrix, "prepare", loss);
  if (made.rows === X.rows && made.columns === X.columns)
    return made.withThreads(solver.threads ?? X.threads);
  const shapes = `a ${made.rows}×${made.columns} matrix, but X is ${X.rows}×${X.columns}`;
  throw new InputError("prepare", `prepare gave ${shapes}: it must keep every row and column`);
}

/** A fit's coefficients that are not zero, and its intercepts. */
interface Kept {
  readonly places: Int32Array;
  readonly values: Float64Array;
  readonly intercepts: ArrayLike<number>;
}

/** Some rows held out, and fits to others, which alone are centred and standardised. */
export class Fold {
  readonly index: number;
  readonly regression: Regression;
  /** That of the rows that are scored. */
  readonly weight: number;
  private readonly whole: Regression;
  private readonly heldOut: Task;
  /** The rows of X that are scored, in which to take products. */
  private readonly scored: Rows;
  private readonly loss: Loss;
  private readonly path: FoldPath;
  private readonly fits: Kept[] = [];

  /** @param condensed Stands for the rows held out, in the scores. */
  constructor(
    index: number,
    whole: Regression,
    regression: Regression,
    heldOut: Task,
    condensed?: Task,
  ) {
    this.index = index;
    this.whole = whole;
    this.regression = regression;
    this.heldOut = heldOut;
    this.path = new FoldPath(regression, regression.totalWeight / whole.totalWeight);
    const { labels, outputs } = regression.response;
    // A class that the training rows lack would have an infinite loss at every λ.
    const rows = heldOut.rows?.filter((i) => outputs === 1 || labels.includes(heldOut.y[i]));
    const scored = { ...(condensed ?? { ...heldOut, rows }), labels, hasIntercept: false };
    const { loss, weights } = responseOf(scored);
    const { isDense, isTall } = regression.design;
    this.scored = scored.rows?.length && isDense && isTall ? copied(scored) : scored;
    this.loss = loss;
    this.weight = sum(weights);
  }

  /** Fits at the first of the values of λ that are left, and returns the mean loss of the rows held out. */
  score(
    lambdas: readonly number[],
    options: SolveOptions,
  ): Solution["outcome"] & { meanLoss: number; nonzeros: number } {
    const { regression, weight } = this;
    const { z, outcome } = this.path.next(lambdas, options);
    const { coefficients, intercept, intercepts = [intercept] } = regression.linearModel(z);
    const places = rowsWhere(coefficients.length, (j) => coefficients[j] !== 0).slice();
    const fit = { places, values: gather(coefficients, places), intercepts };
    this.fits.push(fit);
    const eta = predictors(this.scored, fit);
    const meanLoss = weight && this.loss.evaluate(eta, new Float64Array(eta.length)) / weight;
    return { meanLoss, nonzeros: places.length, ...outcome };
  }

  /** Writes the predictors of the rows held out by one of the fits, row by row, and hands on the memory. */
  finish(index: number, out: Float64Array): void {
    const { heldOut, regression, whole } = this;
    const { labels, outputs } = whole.response;
    const [eta, rows] = [predictors(heldOut, this.fits[index]), heldOut.rows as Int32Array];
    for (let c = 0; c < outputs; c++) {
      const own = outputs > 1 ? regression.response.labels.indexOf(labels[c]) : 0;
      for (let k = 0; k < rows.length; k++) {
        const i = rows[k];
        out[i * outputs + c] =
          own < 0 ? -Infinity : eta[own * rows.length + k] + (heldOut.offset?.[i] ?? 0);
      }
    }
    regression.release();
  }
}

interface Rows {
  readonly X: LinearOperator;
  readonly rows?: Int32Array;
}

/** A copy of some dense rows, whose products then cost only their own share. */
function copied({ X, rows }: Task): Rows {
  return { X: new Columns({ table: X, rows }).select([...Array(X.columns).keys()]) };
}

/** Without the offset, output by output. */
function predictors({ X, rows }: Rows, { places, values, intercepts }: Kept): Float64Array {
  const [count, outputs] = [rows?.length ?? X.rows, intercepts.length];
  const w = scatter(values, places, outputs * X.columns);
  const eta = new Float64Array(outputs * count);
  for (let c = 0; c < outputs; c++) {
    const all = productOf(X, w.subarray(c * X.columns, (c + 1) * X.columns));
    for (let k = 0; k < count; k++) eta[c * count + k] = all[rows ? rows[k] : k] + intercepts[c];
  }
  return eta;
}
