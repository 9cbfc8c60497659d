import { rowsWhere } from "../data/task.js";
import { likeliest } from "../predict.js";
import type { Regression } from "../regression.js";

/** The scores of a classifier, from the predictors of the rows that were held out. */
export function classification(
  { task, response }: Regression,
  heldOut: Float64Array,
): { accuracy?: number; auc?: number } {
  const { labels, outputs } = response;
  const { y, givenWeights: weights } = task;
  if (labels.length === 0) return {};
  const rows = rowsWhere(y.length, (i) => !Number.isNaN(heldOut[i * outputs]));
  let [right, total] = [0, 0];
  for (const i of rows) {
    total += weights[i];
    if (labels[likeliest(heldOut, i, outputs)] === y[i]) right += weights[i];
  }
  if (labels.length > 2) return { accuracy: right / total };
  const scores = outputs === 1 ? heldOut : y.map((_, i) => heldOut[2 * i + 1] - heldOut[2 * i]);
  return {
    accuracy: right / total,
    auc: areaUnderCurve(rows, scores, weights, (i) => y[i] === labels[1]),
  };
}

/** The area under the ROC curve: the chance that a positive row outscores a negative one, ties by half. */
function areaUnderCurve(
  rows: Int32Array,
  scores: Float64Array,
  weights: Float64Array,
  isPositive: (row: number) => boolean,
): number | undefined {
  const order = rows.slice().sort((i, j) => scores[i] - scores[j]);
  let [area, negatives, positives] = [0, 0, 0];
  for (let start = 0, end = 0; start < order.length; start = end) {
    let [up, down] = [0, 0];
    for (; end < order.length && scores[order[end]] === scores[order[start]]; end++) {
      if (isPositive(order[end])) up += weights[order[end]];
      else down += weights[order[end]];
    }
    area += up * (negatives + down / 2);
    negatives += down;
    positives += up;
  }
  return positives * negatives > 0 ? area / (positives * negatives) : undefined;
}
