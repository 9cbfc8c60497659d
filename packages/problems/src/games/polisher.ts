import { type Pair, type Point, PolishSchedule } from "@grpda/core/internal";
import {
  countNonzeros,
  gather,
  rowReader,
  type Shape,
  type Stored,
  scatter,
} from "@grpda/linalg/internal";
import { Subgame } from "./subgame.js";

/** The largest tableau: 128 MB. */
const MAX_ENTRIES = 2 ** 24;
/** The subgame has the supports, and this share more of the nearest best responses. */
const SPARE = 0.5;
/** The fewest spare strategies, so that a small game is taken whole. */
const LEAST_SPARE = 8;
/** What an iteration costs for each row and column, beyond its products. */
const VECTOR_COST = 60;

/** Finishes a game by linear algebra on the strategies that the iterate plays or nearly plays. */
export class GamePolisher {
  private readonly K: Stored;
  private readonly mustStop: () => boolean;
  private attempts = 0;
  private readonly schedule = new PolishSchedule({ share: 1, first: 16, spacing: 2 });

  constructor(K: Stored, mustStop: () => boolean) {
    this.K = K;
    this.mustStop = mustStop;
  }

  /**
   * An attempt waits until the iterations have cost as much as it will, and have doubled since the
   * last. Each failure widens the subgame, as far as that budget allows.
   */
  propose(point: Point, iteration: number): Pair | undefined {
    const { K, schedule } = this;
    if (!schedule.isDue(iteration)) return undefined;
    const budget = schedule.budget(
      iteration * (2 * K.storedEntries + VECTOR_COST * (K.rows + K.columns)),
    );
    const played = { rows: countNonzeros(point.y), columns: countNonzeros(point.x) };
    for (let width = 2 ** this.attempts; width >= 1; width /= 2) {
      const rows = withSpare(played.rows, width, K.rows);
      const columns = withSpare(played.columns, width, K.columns);
      const entries = rows * columns;
      if (entries > MAX_ENTRIES || entries * Math.min(played.rows, played.columns) > budget)
        continue;
      this.attempts++;
      schedule.countAttempt(iteration);
      return this.solveSubgame(point, { rows, columns }, (3 * budget) / entries);
    }
    return undefined;
  }

  private solveSubgame({ x, y, Kx, KTy }: Point, size: Shape, maxPivots: number): Pair | undefined {
    const { K } = this;
    const rows = rank(y, Kx, 1).slice(0, size.rows);
    const columns = rank(x, KTy, -1).slice(0, size.columns);
    const subgame = new Subgame(payoffsAt(K, rows, columns), size.rows, size.columns);
    const guess = { x: gather(x, columns), y: gather(y, rows) };
    const solution = subgame.solve(guess, { maxPivots, mustStop: this.mustStop }, K.backend);
    return (
      solution && {
        x: scatter(solution.x, columns, K.columns),
        y: scatter(solution.y, rows, K.rows),
      }
    );
  }
}

function withSpare(played: number, width: number, available: number): number {
  return Math.min(played + width * Math.max(Math.ceil(SPARE * played), LEAST_SPARE), available);
}

/** The strategies of a player who wants sign·payoff large: the most played, then the best responses. */
function rank(strategy: Float64Array, payoffs: Float64Array, sign: number): number[] {
  return [...strategy.keys()].sort(
    (i, j) => strategy[j] - strategy[i] || sign * (payoffs[j] - payoffs[i]),
  );
}

/** The payoffs where some rows meet some columns, row by row. */
function payoffsAt(K: Stored, rows: readonly number[], columns: readonly number[]): Float64Array {
  const [read, n] = [rowReader(K), columns.length];
  const payoffs = new Float64Array(rows.length * n);
  const places = new Int32Array(K.columns).fill(-1);
  for (let q = 0; q < n; q++) places[columns[q]] = q;
  for (let p = 0; p < rows.length; p++) {
    const { values, columns: listed } = read(rows[p]);
    for (let k = 0; k < values.length; k++) {
      const q = places[listed ? listed[k] : k];
      if (q >= 0) payoffs[p * n + q] = values[k];
    }
  }
  return payoffs;
}
