import { DEFAULT_TOLERANCE } from "@grpda/core/internal";
import type { Path } from "../fit-path.js";
import { GRID_NAMES, type GridOptions } from "../lambdas.js";
import type { Regression } from "../regression.js";
import { DESIGN, SEARCH } from "../tuning.js";
import { ValidationCurve } from "./curve.js";
import type { Fold } from "./fold.js";

/**
 * Takes the path and all the folds down together, so that they can stop once the best λ is past, or
 * go on while it is still ahead.
 */
export function search(
  path: Path,
  folds: readonly Fold[],
  options: GridOptions & { readonly searchTolerance?: number },
): ValidationCurve {
  const { lambdas, models, regression } = path;
  const { searchTolerance, tolerance = DEFAULT_TOLERANCE } = options;
  const [ofPath, ofFolds] = usualTolerances(regression).map((usual) => ({
    ...regression.task.solver,
    tolerance: searchTolerance ?? Math.max(usual, tolerance),
  }));
  const mayEnd = options.lambdas === undefined;
  const mayGoOn = GRID_NAMES.every((name) => options[name] === undefined);
  const { design } = folds[0].regression;
  // Folds whose copies of columns would together be too large fit a few values of λ each, and let them go.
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

/** For the fits to all the rows, and for those of the folds. */
function usualTolerances({ task: { terms }, response: { loss }, design }: Regression): number[] {
  const { smooth, largeFolds, kinked, linear } = SEARCH.tolerance;
  if (loss.kinks)
    return Array(2).fill(terms.l1Ratio === 1 && !terms.groups && !terms.custom ? linear : kinked);
  const isLarge = design.passCost() >= DESIGN.leastLarge && !loss.quadratic && !terms.custom;
  return [smooth, isLarge ? largeFolds : smooth];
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
