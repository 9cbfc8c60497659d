// Fits with a known optimum, in disguise. The rows fall into cells, and the columns are those of a
// Hadamard matrix on the cells. So each cell has a predictor of its own, which has a closed form.
import type { FitOptions, FitResult, fit } from "@grpda/problems";
import { vector } from "../instances/arrays.js";
import { Random } from "../instances/random.js";
import { Dyadic } from "./exact/dyadic.js";

const DELTA = 2;
/** For each loss: a row's, five targets about a level, and the η at which their slopes add up to s. */
const LOSSES = {
  squared: {
    at: (eta: number, y: number) => (eta - y) ** 2 / 2,
    cell: (level: number) => [-2, -1, 0, 0, 3].map((miss) => level + miss),
    best: (level: number, s: number) => level + s / 5,
  },
  huber: {
    at(eta: number, y: number) {
      const inner = Math.min(Math.abs(eta - y), DELTA);
      return inner * (Math.abs(eta - y) - inner / 2);
    },
    cell: (level: number) => [-5, -1, 0, 1, 9].map((miss) => level + miss),
    best: (level: number, s: number) => level + s / 3,
  },
  quantile: {
    at: (eta: number, y: number) => Math.abs(eta - y) / 2,
    cell: (level: number) => [-3, -1, 0, 2, 7].map((miss) => level + miss),
    best: (level: number) => level,
  },
  poisson: {
    at: (eta: number, y: number) => Math.exp(eta) - y * eta + (y && y * Math.log(y)) - y,
    cell: (level: number) => [-1, -1, 0, 0, 2].map((miss) => level + miss),
    best: (level: number, s: number) => Math.log(level + s / 5),
  },
  logistic: {
    at: (eta: number, y: number) => Math.log1p(Math.exp((1 - 2 * y) * eta)),
    cell: (level: number) => vector(5, (k) => Number(k <= level % 4)),
    best: (level: number, s: number) => -Math.log(5 / (1 + (level % 4) + s) - 1),
  },
  hinge: {
    at: (eta: number, y: number) => Math.max(0, 1 + (1 - 2 * y) * eta),
    cell: (level: number) => vector(5, (k) => Number(k <= level % 4)),
    best: (level: number) => (level % 4 > 1 ? 1 : -1),
  },
};

export interface DisguisedFit {
  readonly loss: keyof typeof LOSSES;
  readonly disguises: string[];
  /** Column by column. */
  readonly columns: number[][];
  readonly y: number[];
  /** The targets before a far one was moved out, which leaves the best model as it was. */
  readonly near: number[];
  readonly lambda: number;
  readonly optimum: number;
  /** What the targets were multiplied by. */
  readonly unit: number;
}

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const hadamard = (i: number, j: number): number =>
  i & j ? (i & j & 1 ? -1 : 1) * hadamard(i >> 1, j >> 1) : 1;

export function disguisedFit(seed: number): DisguisedFit {
  const random = new Random(seed);
  const loss = random.pick(Object.keys(LOSSES) as DisguisedFit["loss"][]);
  const { at, cell, best } = LOSSES[loss];
  const cells = random.pick([2, 4, 8]);
  const levels = vector(cells, () => random.integer(1, 12));
  const coefficientsOf = (eta: number[]): number[] =>
    vector(cells, (j) => total(eta.map((value, g) => value * hadamard(g, j))) / cells);
  const signsOf = (w: number[]): number[] =>
    w.map((entry, j) => (j > 0 && Math.abs(entry) > 1e-9 ? Math.sign(entry) : 0));
  // The slopes of a cell add up to what balances the penalty, as long as no coefficient changes its sign.
  const signs = signsOf(coefficientsOf(levels.map((level) => best(level, 0))));
  const predictorsAt = (lambda: number): number[] =>
    levels.map((level, g) =>
      best(level, (-lambda * total(signs.map((sign, j) => sign * hadamard(g, j)))) / cells),
    );
  let lambda = random.pick([0, 0.01, 0.4]);
  if (String(signsOf(coefficientsOf(predictorsAt(lambda)))) !== String(signs)) lambda = 0;
  const eta = predictorsAt(lambda);
  let y = levels.flatMap(cell);
  let optimum = total(y.map((value, i) => at(eta[Math.floor(i / 5)], value)));
  optimum += lambda * total(coefficientsOf(eta).slice(1).map(Math.abs));
  let columns = vector(cells - 1, (j) => y.map((_, i) => hadamard(Math.floor(i / 5), j + 1)));

  const disguises: string[] = [];
  const wears = (name: string, canWear: boolean = true): boolean =>
    canWear && random.chance(0.3) && disguises.push(name) > 0;
  const isReal = loss === "squared" || loss === "huber" || loss === "quantile";
  if (wears("nearly parallel columns", lambda === 0 && cells > 2)) {
    const share = random.powerOfTen(-6, -2);
    columns[1] = columns[1].map((entry, i) => columns[0][i] + share * entry);
  } else if (wears("timestamps")) {
    columns = columns.map((column) => {
      const [origin, step] = random.pick([
        [1.7e9, 60],
        [1.7e12, 6e4],
        [5.4e6, 1],
        [1e9, 1],
      ]);
      return column.map((entry) => origin + step * entry);
    });
  }
  if (wears("units of the columns")) {
    columns = columns.map((column) => {
      const unit = random.powerOfTen(-8, 8);
      return column.map((entry) => unit * entry);
    });
  }
  if (wears("a repeated column")) columns.push(columns[0].map((entry) => -2 * entry));
  if (wears("a column constant but for rounding"))
    columns.push(y.map(() => random.pick([0.3, 0.1 + 0.2])));
  const level = wears("an offset in y", isReal) ? random.powerOfTen(4, 9) : 0;
  const unit = wears("units of y", isReal) ? 2 ** random.integer(-27, 27) : 1;
  y = y.map((value) => unit * (value + level));
  const near = [...y];
  if (wears("a far target", isReal && loss !== "squared")) y[4] += unit * random.powerOfTen(6, 30);
  const degree = loss === "quantile" ? 1 : 2;
  return {
    loss,
    disguises,
    columns,
    y,
    near,
    unit,
    lambda: lambda * unit ** (degree - 1),
    optimum: optimum * unit ** degree,
  };
}

export interface FitVerdict {
  readonly verdict: "solved" | "wrong" | "limit";
  readonly reason: string;
}

/** "optimal" is wrong if the model, valued in exact arithmetic, is not the best or not as reported. */
export function judgeFit(puzzle: DisguisedFit, solve: typeof fit): FitVerdict {
  const { loss, columns, y, near, lambda, optimum, unit } = puzzle;
  const X = y.map((_, i) => columns.map((column) => column[i]));
  const options: FitOptions = {
    loss,
    lambda,
    maxIterations: 5000,
    ...(loss === "huber" && { delta: DELTA * unit }),
  };
  let model: FitResult;
  try {
    model = solve(X, y, options);
  } catch (error) {
    return { verdict: "wrong", reason: String(error) };
  }
  if (model.status !== "optimal") return { verdict: "limit", reason: model.status };
  const [value, reported] = [near, y].map((targets) => objectiveOf(puzzle, model, targets));
  if (!(value <= optimum * (1 + 1e-5)))
    return { verdict: "wrong", reason: `${value}, not ${optimum}` };
  if (Math.abs(model.objective / reported - 1) <= 1e-6) return { verdict: "solved", reason: "" };
  return {
    verdict: "wrong",
    reason: `reports ${model.objective} for a model that has ${reported}`,
  };
}

function objectiveOf(
  { loss, columns, lambda, unit }: DisguisedFit,
  model: FitResult,
  y: readonly number[],
): number {
  const isReal = loss === "squared" || loss === "huber" || loss === "quantile";
  const losses = y.map((target, i) => {
    let eta = Dyadic.of(model.intercept).plus(Dyadic.of(isReal ? -target : 0));
    for (const [j, w] of model.coefficients.entries())
      eta = eta.plus(Dyadic.of(w).times(Dyadic.of(columns[j][i])));
    return LOSSES[loss].at(eta.toNumber() / unit, isReal ? 0 : target);
  });
  const effects = columns.map((column, j) => {
    const moved = column.map((entry) => entry - column[0]);
    const mean = total(moved) / y.length;
    return (
      Math.abs(model.coefficients[j]) *
      Math.sqrt(total(moved.map((entry) => (entry - mean) ** 2)) / y.length)
    );
  });
  return total(losses) * unit ** (loss === "quantile" ? 1 : 2) + lambda * total(effects);
}
