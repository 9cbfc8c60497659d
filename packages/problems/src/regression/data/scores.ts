/** The area under the ROC curve: the chance that a positive row outscores a negative one, ties by half. */
export function areaUnderCurve(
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

/** The class that row i is given, from its one predictor or its predictor for each class. */
export function likeliest(eta: Float64Array, i: number, outputs: number): number {
  if (outputs === 1) return eta[i] > 0 ? 1 : 0;
  let best = 0;
  for (let c = 1; c < outputs; c++) if (eta[i * outputs + c] > eta[i * outputs + best]) best = c;
  return best;
}
