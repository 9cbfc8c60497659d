import type { Point } from "@grpda/core/internal";
import type { Backend } from "@grpda/linalg";
import { addScaled, dot, setScaled, sum, Tableau } from "@grpda/linalg/internal";

/** Smaller entries of the tableau are not pivots. */
const LEAST_PIVOT = 1e-9;
/** A value or a cost counts as feasible down to minus this. */
const FEASIBLE = 1e-13;

/** A guess at a variable of the linear program and at its dual partner. One of the two should be 0. */
export interface Guess {
  readonly primal: number;
  readonly dual: number;
}

export interface PivotLimits {
  readonly maxPivots: number;
  /** Asked before each pivot. True gives up. */
  readonly mustStop: () => boolean;
}

/**
 * An m×n game A as the program min v, Ax − v ≤ 0, Σx = 1, x ≥ 0, whose duals are the rows' strategy.
 * Variables 0 to n − 1 are x, and the next m the rows' slacks.
 *
 * The tableau's row m holds −v, and its column n the right side of Σx = 1. Since every other right
 * side and cost is 0, these are also the values and the costs of the basis.
 */
export class GameTableau {
  private pivots = 0;
  private readonly m: number;
  private readonly n: number;
  private readonly tableau: Tableau;
  private readonly basic: Int32Array;
  private readonly nonbasic: Int32Array;

  /** Starts from the first row and the first column, which should be played. A is given by rows. */
  constructor(A: Float64Array, m: number, n: number, backend: Backend) {
    this.m = m;
    this.n = n;
    this.tableau = new Tableau(m + 1, n + 1, backend);
    this.basic = Int32Array.from({ length: m }, (_, i) => (i === 0 ? 0 : n + i));
    this.nonbasic = Int32Array.from({ length: n }, (_, j) => (j === 0 ? n : j));
    // Substitute x₀ = 1 − Σⱼ xⱼ, and v = (Ax)₀ plus the first row's slack.
    const line = new Float64Array(n + 1).fill(1, 1);
    this.tableau.setRow(0, line);
    for (let i = 1; i <= m; i++) {
      const first = (i < m ? A[i * n] : 0) - A[0];
      for (let j = 1; j < n; j++) line[j] = (i < m ? A[i * n + j] : 0) - A[j] - first;
      line[0] = -1;
      line[n] = -first;
      // The last row is the slack of a row of zeros, which is v.
      if (i === m) setScaled(line, -1, line);
      this.tableau.setRow(i, line);
    }
  }

  /**
   * Solves the linear system on the first `size` rows and columns, by partial pivoting. The least
   * played columns go first: a huge payoff is in one of them, and as a pivot it spoils no other.
   */
  eliminate(size: number, { mustStop }: PivotLimits): void {
    const { n, basic } = this;
    const entries = new Float64Array(size);
    for (let j = size - 1; j > 0 && !mustStop(); j--) {
      this.tableau.readColumn(j, entries);
      let [row, largest] = [-1, LEAST_PIVOT];
      for (let i = 1; i < size; i++) {
        const entry = Math.abs(entries[i]);
        if (basic[i] >= n && entry > largest) [row, largest] = [i, entry];
      }
      if (row >= 0) this.pivot(row, j);
    }
  }

  /**
   * Corrects the supports by the self-dual parametric simplex method. The guess is exactly optimal
   * for perturbed data; the perturbation shrinks to nothing, with a pivot wherever a sign changes.
   */
  correct(guesses: readonly Guess[], { maxPivots, mustStop }: PivotLimits): boolean {
    const { m, n, tableau } = this;
    const values = tableau.readColumn(n, new Float64Array(m));
    const costs = tableau.readRow(m, new Float64Array(n));
    const [down, across] = [new Float64Array(m), new Float64Array(n)];
    const valueShift = Float64Array.from(this.basic, (k, i) => guesses[k].primal - values[i]);
    const costShift = Float64Array.from(this.nonbasic, (k, j) => guesses[k].dual - costs[j]);
    while (this.pivots < maxPivots && !mustStop()) {
      const value = firstToTurn(tableau.readColumn(n, values), valueShift);
      const cost = firstToTurn(tableau.readRow(m, costs), costShift);
      if (value.level === 0 && cost.level === 0) return true;
      let [row, column] = [value.index, cost.index];
      if (cost.level > value.level) {
        row = leastRatio(values, cost.level, valueShift, tableau.readColumn(column, down));
      } else {
        setScaled(across, -1, tableau.readRow(row, across));
        column = leastRatio(costs, value.level, costShift, across);
      }
      if (row < 0 || column < 0) return false;
      this.pivot(row, column);
      const [valueAt, costAt] = [valueShift[row], costShift[column]];
      valueShift[row] = 0;
      costShift[column] = 0;
      addScaled(valueShift, valueShift, valueAt, tableau.readColumn(column, down));
      addScaled(costShift, costShift, -costAt, tableau.readRow(row, across));
    }
    return false;
  }

  /**
   * Moves x and y on their supports, so that each sums to 1 and makes the other's support indifferent.
   * From zeros it gives the basic solution, and from there it refines it.
   */
  refine({ x, y, Kx, KTy }: Point): void {
    const { m, n, basic, nonbasic, tableau } = this;
    const line = tableau.readRow(m, new Float64Array(n + 1));
    const [xShortfall, yShortfall, value] = [1 - sum(x), 1 - sum(y), dot(Kx, y)];
    for (let j = 0; j < n; j++) if (nonbasic[j] >= n) y[nonbasic[j] - n] += yShortfall * line[j];
    for (let i = 0; i < m; i++) {
      if (basic[i] >= n) continue;
      tableau.readRow(i, line);
      x[basic[i]] += xShortfall * line[n];
      for (let j = 0; j < n; j++) {
        if (nonbasic[j] < n) continue;
        x[basic[i]] += line[j] * (value - Kx[nonbasic[j] - n]);
        y[nonbasic[j] - n] += line[j] * (value - KTy[basic[i]]);
      }
    }
  }

  private pivot(row: number, column: number): void {
    this.tableau.pivot(row, column);
    [this.basic[row], this.nonbasic[column]] = [this.nonbasic[column], this.basic[row]];
    this.pivots++;
  }
}

/** As `level` falls to 0, the entry of base + level·shift that turns negative first, and at what level. */
function firstToTurn(base: Float64Array, shift: Float64Array): { level: number; index: number } {
  let [level, index] = [0, -1];
  for (let k = 0; k < base.length; k++) {
    if (base[k] < -FEASIBLE && -base[k] / shift[k] > level)
      [level, index] = [-base[k] / shift[k], k];
  }
  return { level, index };
}

/** The ratio test: the entry of base + level·shift that first reaches zero as each falls at its rate, or −1. */
function leastRatio(
  base: Float64Array,
  level: number,
  shift: Float64Array,
  rates: Float64Array,
): number {
  let [index, least] = [-1, Infinity];
  for (let k = 0; k < base.length; k++) {
    if (!(rates[k] > LEAST_PIVOT)) continue;
    // The small addition breaks ties in favour of the larger pivot.
    const ratio = (Math.max(base[k] + level * shift[k], 0) + Number.EPSILON) / rates[k];
    if (ratio < least) [index, least] = [k, ratio];
  }
  return index;
}
