import type { SolveOptions } from "@grpda/core";
import { ValidationCurve } from "./data/validation-curve.js";
import type { Path } from "./fit-path.js";
import type { Fold } from "./fold.js";
import { SEARCH } from "./tuning.js";

/**
 * Takes the path and all the folds down together, so that they can stop once the best λ is past, or
 * go on while it is still ahead.
 */
export function search(
  path: Path,
  folds: readonly Fold[],
  { ofPath, ofFolds }: Record<"ofPath" | "ofFolds", SolveOptions>,
  { mayEnd, mayGoOn }: { mayEnd: boolean; mayGoOn: boolean },
): ValidationCurve {
  const { lambdas, models, regression } = path;
  const { design } = folds[0].regression;
  const isTall = design.isTall && !regression.response.loss.quadratic;
  const takeTurns = !isTall && (folds.length - 1) * design.cost() > SEARCH.keptEntries;
  const patience =
    takeTurns && design.rows >= SEARCH.manyRows ? SEARCH.patienceOfManyRows : SEARCH.patience;
  const curve = new ValidationCurve(folds.map((fold) => fold.weight));
  while (!(mayEnd && curve.isPastBest(patience))) {
    if (path.isOver && !(mayGoOn && curve.isFalling && goOn(path))) break;
    const first = models.length;
    const enough = path.limits.products + SEARCH.turnProducts;
    do path.advance(ofPath);
    while (
      takeTurns &&
      models.length % SEARCH.turn !== 1 &&
      path.limits.products < enough &&
      !path.isOver
    );
    if (takeTurns) regression.release();
    const losses = models.slice(first).map(() => new Float64Array(folds.length));
    for (const [k, fold] of folds.entries()) {
      for (let index = first; index < models.length; index++) {
        const score = fold.score(lambdas.slice(index), ofFolds);
        path.count(score);
        // Scores that were cut short would mislead, but there must be one λ to choose.
        if (path.isSpent && first > 0) return curve;
        losses[index - first][k] = score.meanLoss;
        path.report(index, fold.index, score.nonzeros);
      }
      if (takeTurns) fold.regression.release();
    }
    for (const row of losses) curve.add(row);
  }
  return curve;
}

/** Lets the path take one more step. Classes that are all but separated would only drift apart for ever. */
function goOn(path: Path): boolean {
  const { lambdas, models, regression } = path;
  const next = lambdas[models.length] ?? (lambdas[1] / lambdas[0]) * lambdas[models.length - 1];
  const isSeparated = path.isSaturated && regression.response.labels.length > 0;
  if (path.isSpent || isSeparated || !(next >= SEARCH.leastRatio * lambdas[0])) return false;
  lambdas[models.length] = next;
  path.isSaturated = false;
  return true;
}
