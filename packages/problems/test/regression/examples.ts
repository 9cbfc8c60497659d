import { dot } from "#testing/arithmetic";
import { seeded } from "#testing/random";

/** Correlated columns in uneven units, of which the first three decide a target that suits the loss. */
export function example(loss, { rows = 60, columns = 8, seed = 1, density = 1 } = {}) {
  const random = seeded(seed);
  const plain = random
    .matrix(rows, columns)
    .map((row) =>
      row.map((entry, j) =>
        random.uniform() < density ? entry + 0.5 * row[(j + 1) % columns] : 0,
      ),
    );
  const effects = plain[0].map((_, j) => [1, -0.7, 0.5][j] ?? 0);
  const y = plain.map((row) => {
    const eta = dot(row, effects);
    if (loss === "logistic" || loss === "hinge") return Number(eta + random.normal() > 0.4);
    if (loss === "poisson") return Math.floor(Math.exp(0.5 + eta / 2) * random.uniform(0, 2));
    if (loss === "multinomial")
      return [2, 5, 7][(eta + random.normal() > 0) + (row[1] + random.normal() > 1)];
    if (loss === "gamma") return -Math.exp(eta / 2) * Math.log(random.uniform()) + 0.6;
    if (loss === "tweedie") return Math.exp(eta / 2) * Math.max(random.normal() + 0.6, 0);
    return 3 + eta + random.normal() * (random.uniform() < 0.1 ? 4 : 0.5);
  });
  const X = plain.map((row) =>
    row.map((entry, j) => (entry + (density < 1 ? 0 : j % 4)) * 3 ** ((j % 5) - 2)),
  );
  return { X, y };
}

export function triplets(X) {
  const [rowIndices, columnIndices, values] = [[], [], []];
  for (const [i, row] of X.entries()) {
    for (const [j, value] of row.entries()) {
      if (value === 0) continue;
      rowIndices.push(i);
      columnIndices.push(j);
      values.push(value);
    }
  }
  return { rows: X.length, columns: X[0].length, rowIndices, columnIndices, values };
}

/** A regression with every option drawn at random, and now and then an awkward column or tied targets. */
export function randomCase(loss, seed) {
  const random = seeded(1000 + seed);
  const pick = (...choices) => choices[random.integer(0, choices.length - 1)];
  const [rows, columns] = pick([50, 6], [50, 6], [60, 25], [15, 40]);
  const density = pick(1, 1, 0.3);
  const { X, y: exact } = example(loss, { rows, columns, seed, density });
  const y = pick(exact, exact, exact.map(Math.round));
  const oddity = pick("none", "none", "constant", "zero", "copy");
  for (const row of X) row[4] = { none: row[4], constant: 0.1, zero: 0, copy: row[0] }[oddity];
  const groups = pick(
    undefined,
    undefined,
    X[0].map((_, j) => j % Math.ceil(columns / 2.5)),
  );
  const factors = X[0].map((_, j) => (j === 2 ? 0 : random.uniform(0.2, 3)));
  const isTall = rows > 5 * columns;
  const options = {
    loss,
    lambdaRatio: pick(0.7, 0.2, 0.02, 1e-3, isTall ? 0 : 0.1),
    l1Ratio: pick(1, 1, 1, 0.5, 0),
    groups,
    weights: pick(
      undefined,
      undefined,
      factors.map((_, j) => factors[groups?.[j] ?? j]),
    ),
    nonnegative: pick(false, false, true),
    intercept: pick(true, true, false),
    standardize: pick(true, true, false),
    ...(loss === "quantile" && { quantile: pick(0.5, 0.2, 0.9) }),
    ...(loss === "tweedie" && { power: pick(1.5, 1.1, 1.9) }),
    ...(loss === "multinomial" && { groupClasses: pick(false, true) }),
    sampleWeights: pick(
      undefined,
      undefined,
      y.map((_, i) => (i % 9 === 4 ? 0 : random.uniform(0.1, 3))),
    ),
    offset:
      loss === "multinomial"
        ? undefined
        : pick(
            undefined,
            undefined,
            y.map(() => random.uniform(-0.5, 0.5)),
          ),
  };
  return { X, y, options, matrix: density < 1 ? triplets(X) : X };
}
