/** A number, or the probability of each class by its name. */
export type Prediction = number | Record<string, number>;

export interface Score {
  /** R², or for classes the mean log loss, which is better when lower. */
  readonly figure: number;
  readonly accuracy?: number;
}

const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function scoreOf(truth: (number | string)[], predictions: Prediction[]): Score {
  if (typeof truth[0] === "number") {
    const centre = mean(truth.map(Number));
    const error = mean(truth.map((value, i) => (Number(value) - Number(predictions[i])) ** 2));
    return { figure: 1 - error / mean(truth.map((value) => (Number(value) - centre) ** 2)) };
  }
  const shares = predictions as Record<string, number>[];
  const given = truth.map((name, i) => shares[i][name] ?? 0);
  return {
    figure: mean(given.map((share) => -Math.log(Math.max(share, 1e-15)))),
    accuracy: mean(
      given.map((share, i) => Number(share === Math.max(...Object.values(shares[i])))),
    ),
  };
}
