import type { Pair, Point } from "@grpda/core/internal";
import { dot, fillRandom, type Shape, setScaled, sum, Tableau } from "@grpda/linalg/internal";
import type { Stored } from "../stored.js";
import { type Guess, Subgame } from "./subgame.js";

/** The largest tableau: 128 MB. */
const MAX_ENTRIES = 2 ** 24;
/** The subgame has the supports, and this share more of the nearest best responses. */
const SPARE = 0.5;
const LEAST_SPARE = 8;
/** What an iteration costs for each row and column, beyond its products. */
const VECTOR_COST = 60;
const REFINEMENTS = 3;
const JITTER = 1e-7;

/** One player's strategies, most surely played first. */
interface Ranking {
  readonly order: number[];
  readonly played: number;
  /** How much worse than the value each strategy does, at least 0. */
  readonly regrets: Float64Array;
}

/** Finishes a game by linear algebra on the strategies that the iterate plays or nearly plays. */
export class GamePolisher {
  private readonly K: Stored;
  /** The subgame's payoffs are (K − origin) / range, which lie in [1, 2]. */
  private readonly origin: number;
  private readonly range: number;
  private attempts = 0;
  private nextAttempt = 16;

  constructor(K: Stored, least: number, most: number) {
    this.K = K;
    this.range = most - least;
    this.origin = least - this.range;
  }

  /**
   * An attempt waits until the iterations have cost as much as it will, and the next twice as long.
   * Each failure widens the subgame, as far as that budget allows.
   */
  propose(point: Point, iteration: number): Pair | undefined {
    const { K } = this;
    if (iteration < this.nextAttempt) return undefined;
    const spent = iteration * (2 * K.storedEntries + VECTOR_COST * (K.rows + K.columns));
    const played = { rows: supportSize(point.y), columns: supportSize(point.x) };
    for (let width = 2 ** this.attempts; width >= 1; width /= 2) {
      const rows = withSpare(played.rows, width, K.rows);
      const columns = withSpare(played.columns, width, K.columns);
      const entries = rows * columns;
      if (entries > MAX_ENTRIES || entries * Math.min(played.rows, played.columns) > spent)
        continue;
      this.attempts++;
      this.nextAttempt = 2 * iteration;
      return this.solveSubgame(point, { rows, columns }, (3 * spent) / entries);
    }
    return undefined;
  }

  private solveSubgame({ x, y, Kx, KTy }: Point, size: Shape, maxPivots: number): Pair | undefined {
    const { range } = this;
    const value = dot(Kx, y);
    const rowRanking = rank(
      y,
      Kx.map((payoff) => (value - payoff) / range),
    );
    const columnRanking = rank(
      x,
      KTy.map((payoff) => (payoff - value) / range),
    );
    const rows = rowRanking.order.slice(0, size.rows);
    const columns = columnRanking.order.slice(0, size.columns);
    const subgame = new Subgame(this.tableauOf(rows, columns));
    subgame.eliminate(Math.min(rowRanking.played, columnRanking.played));

    // A little jitter keeps the guess strictly feasible, and breaks the ties of a degenerate game.
    const jitter = fillRandom(new Float64Array(rows.length + columns.length), 0, 0.1);
    const inverse = range / (value - this.origin);
    const guess = (primal: number, dual: number, k: number): Guess => ({
      primal: inverse * (primal + JITTER * jitter[k]),
      dual: inverse * (dual + JITTER * jitter[k]),
    });
    const guesses = [
      ...columns.map((j, k) => guess(x[j], columnRanking.regrets[j], k)),
      ...rows.map((i, k) => guess(rowRanking.regrets[i], y[i], columns.length + k)),
    ];
    const isSolved = subgame.correct(guesses, maxPivots);
    return isSolved ? this.strategiesOf(subgame, rows, columns) : undefined;
  }

  private tableauOf(rows: readonly number[], columns: readonly number[]): Tableau {
    const { K, origin, range } = this;
    const tableau = new Tableau(rows.length + 1, columns.length + 1, K.backend);
    const unit = new Float64Array(K.rows);
    const row = new Float64Array(K.columns);
    for (const [p, i] of rows.entries()) {
      unit[i] = 1;
      K.applyAdjoint(unit, row);
      unit[i] = 0;
      const T = tableau.entries();
      for (let q = 0; q < columns.length; q++)
        T[p * tableau.columns + q] = (row[columns[q]] - origin) / range;
    }
    return tableau;
  }

  /** Solves Au = 1 and Aᵀp = 1 on the supports, refining with K itself to undo the pivots' rounding. */
  private strategiesOf(
    subgame: Subgame,
    rows: readonly number[],
    columns: readonly number[],
  ): Pair | undefined {
    const { K, origin, range } = this;
    const [x, KTy, u] = [K.columns, K.columns, columns.length].map(
      (size) => new Float64Array(size),
    );
    const [y, Kx, p] = [K.rows, K.rows, rows.length].map((size) => new Float64Array(size));
    for (let round = 0; round < REFINEMENTS; round++) {
      const [uTotal, pTotal] = [sum(u), sum(p)];
      K.apply(x, Kx);
      K.applyAdjoint(y, KTy);
      const rowErrors = Float64Array.from(rows, (i) => 1 - (Kx[i] - origin * uTotal) / range);
      const columnErrors = Float64Array.from(
        columns,
        (j) => 1 - (KTy[j] - origin * pTotal) / range,
      );
      subgame.addSolution(rowErrors, columnErrors, u, p);
      for (const [k, j] of columns.entries()) x[j] = u[k];
      for (const [k, i] of rows.entries()) y[i] = p[k];
    }
    return normalise(x) && normalise(y) ? { x, y } : undefined;
  }
}

function supportSize(strategy: Float64Array): number {
  let count = 0;
  for (let k = 0; k < strategy.length; k++) if (strategy[k] > 0) count++;
  return count;
}

function withSpare(played: number, width: number, available: number): number {
  return Math.min(played + width * Math.max(Math.ceil(SPARE * played), LEAST_SPARE), available);
}

function rank(strategy: Float64Array, signedRegrets: Float64Array): Ranking {
  const order = [...strategy.keys()];
  order.sort((i, j) => strategy[j] - strategy[i] || signedRegrets[i] - signedRegrets[j]);
  return { order, played: supportSize(strategy), regrets: signedRegrets.map(Math.abs) };
}

/** Turns weights into a mixed strategy, if any is positive. */
function normalise(weights: Float64Array): boolean {
  for (let k = 0; k < weights.length; k++) weights[k] = Math.max(weights[k], 0);
  const total = sum(weights);
  setScaled(weights, 1 / total, weights);
  return total > 0 && total < Infinity;
}
