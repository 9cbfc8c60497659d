import { condense, isWorthCondensing } from "./condense.js";
import type { Path } from "./fit-path.js";
import { Fold } from "./fold.js";
import { gather } from "./gather.js";
import { rowTaker } from "./take-rows.js";
import type { Training } from "./task.js";
import { ValidationCurve } from "./validation-curve.js";

/** The folds' copies of X are all kept while they have at most this many entries together. */
const KEPT_ENTRIES = 2 ** 23;
/** Beyond that they take turns, each for this many values of λ. */
const STRETCH = 10;
/** Or fewer, once their fits take this many products: beside those, copying again costs little. */
const STRETCH_PRODUCTS = 100;
/** The search ends after this many values of λ in a row that are clearly worse than the best. */
const PATIENCE = 5;
/** Many rows make the curve smooth, and the fits beyond its least the dearest in time and memory. */
const PATIENCE_OF_MANY_ROWS = 2;
const MANY_ROWS = 10_000;

/** Takes the path and all the folds down together, so that they can stop once the best λ is past. */
export function search(
  path: Path,
  assigned: Int32Array,
  tolerance: number,
  mayEnd: boolean,
): ValidationCurve {
  const { budget, lambdas, models, regression } = path;
  const { task } = regression;
  const count = assigned.reduce((most, fold) => Math.max(most, fold + 1), 0);
  const isCondensed = isWorthCondensing(task, count);
  const takeTurns = !isCondensed && (count - 1) * task.X.storedEntries > KEPT_ENTRIES;
  const patience = takeTurns && task.X.rows >= MANY_ROWS ? PATIENCE_OF_MANY_ROWS : PATIENCE;
  const takeRows = rowTaker(task.X, takeTurns);
  const trainOn = (rows: readonly number[]): Training =>
    isCondensed ? condense(task, rows) : { ...task, X: takeRows(rows), y: gather(task.y, rows) };
  const folds = Array.from({ length: count }, (_, k) => new Fold(task, assigned, k, trainOn));
  const curve = new ValidationCurve(folds.map((fold) => fold.heldOut.length));
  while (!path.isOver && !(mayEnd && curve.isPastBest(patience))) {
    const first = models.length;
    const enough = budget.totals().products + STRETCH_PRODUCTS;
    const goesOn = (): boolean =>
      models.length % STRETCH !== 1 && budget.totals().products < enough;
    do path.advance({ tolerance });
    while (takeTurns && goesOn() && !path.isOver);
    if (takeTurns) regression.release();
    const losses = models.slice(first).map(() => new Float64Array(count));
    for (const [k, fold] of folds.entries()) {
      for (let index = first; index < models.length; index++) {
        const score = budget.count(fold.score(lambdas[index], { ...budget.options(), tolerance }));
        // Scores that were cut short would mislead, but there must be one λ to choose.
        if (budget.isSpent && first > 0) return curve;
        losses[index - first][k] = score.meanLoss;
        path.report(index, k, score.nonzeros);
      }
      if (takeTurns) fold.pause();
    }
    for (const row of losses) curve.add(row);
  }
  for (const fold of folds) fold.release();
  return curve;
}
