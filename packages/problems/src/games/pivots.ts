import type { Point } from "@grpda/core/internal";
import type { Backend } from "@grpda/linalg";
import { dot, sum, Tableau } from "@grpda/linalg/internal";

/** Smaller entries of the tableau are not pivots. */
const LEAST_PIVOT = 1e-9;
/** A value or a cost counts as feasible down to minus this. */
const FEASIBLE = 1e-13;

/** A guess at a variable of the linear program and at its dual partner. One of the two should be 0. */
export interface Guess {
  readonly primal: number;
  readonly dual: number;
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
    const T = this.tableau.entries();
    const width = n + 1;
    T.fill(1, 0, width);
    T[0] = 0;
    for (let i = 1; i <= m; i++) {
      const first = (i < m ? A[i * n] : 0) - A[0];
      for (let j = 1; j < n; j++) T[i * width + j] = (i < m ? A[i * n + j] : 0) - A[j] - first;
      T[i * width] = -1;
      T[i * width + n] = -first;
    }
    // The last row is then the slack of a row of zeros, which is v.
    for (let j = 0; j <= n; j++) T[m * width + j] *= -1;
  }

  /**
   * Solves the linear system on the first `size` rows and columns, by partial pivoting. The least
   * played columns go first: a huge payoff is in one of them, and as a pivot it spoils no other.
   */
  eliminate(size: number): void {
    const { n, basic } = this;
    const T = this.tableau.entries();
    for (let j = size - 1; j > 0; j--) {
      let [row, largest] = [-1, LEAST_PIVOT];
      for (let i = 1; i < size; i++) {
        const entry = Math.abs(T[i * (n + 1) + j]);
        if (basic[i] >= n && entry > largest) [row, largest] = [i, entry];
      }
      if (row >= 0) this.pivot(row, j);
    }
  }

  /**
   * Corrects the supports by the self-dual parametric simplex method. The guess is exactly optimal
   * for perturbed data; the perturbation shrinks to nothing, with a pivot wherever a sign changes.
   */
  correct(guesses: readonly Guess[], maxPivots: number): boolean {
    const { m, n } = this;
    const T = this.tableau.entries();
    const width = n + 1;
    const value = (i: number): number => T[i * width + n];
    const cost = (j: number): number => T[m * width + j];
    const valueShift = Float64Array.from(this.basic, (k, i) => guesses[k].primal - value(i));
    const costShift = Float64Array.from(this.nonbasic, (k, j) => guesses[k].dual - cost(j));
    while (this.pivots < maxPivots) {
      let [level, row, column] = [0, -1, -1];
      for (let i = 0; i < m; i++) {
        if (value(i) < -FEASIBLE && -value(i) / valueShift[i] > level)
          [level, row] = [-value(i) / valueShift[i], i];
      }
      for (let j = 0; j < n; j++) {
        if (cost(j) < -FEASIBLE && -cost(j) / costShift[j] > level)
          [level, row, column] = [-cost(j) / costShift[j], -1, j];
      }
      if (level === 0) return true;
      if (row < 0) {
        row = leastRatio(
          m,
          (i) => value(i) + level * valueShift[i],
          (i) => T[i * width + column],
        );
      } else {
        column = leastRatio(
          n,
          (j) => cost(j) + level * costShift[j],
          (j) => -T[row * width + j],
        );
      }
      if (row < 0 || column < 0) return false;
      this.pivot(row, column);
      const [valueAt, costAt] = [valueShift[row], costShift[column]];
      valueShift[row] = 0;
      costShift[column] = 0;
      for (let i = 0; i < m; i++) valueShift[i] += valueAt * T[i * width + column];
      for (let j = 0; j < n; j++) costShift[j] -= costAt * T[row * width + j];
    }
    return false;
  }

  /**
   * Moves x and y on their supports, so that each sums to 1 and makes the other's support indifferent.
   * From zeros it gives the basic solution, and from there it refines it.
   */
  refine({ x, y, Kx, KTy }: Point): void {
    const { m, n, basic, nonbasic } = this;
    const T = this.tableau.entries();
    const width = n + 1;
    const [xShortfall, yShortfall, value] = [1 - sum(x), 1 - sum(y), dot(Kx, y)];
    for (let j = 0; j < n; j++)
      if (nonbasic[j] >= n) y[nonbasic[j] - n] += yShortfall * T[m * width + j];
    for (let i = 0; i < m; i++) {
      if (basic[i] >= n) continue;
      x[basic[i]] += xShortfall * T[i * width + n];
      for (let j = 0; j < n; j++) {
        if (nonbasic[j] < n) continue;
        x[basic[i]] += T[i * width + j] * (value - Kx[nonbasic[j] - n]);
        y[nonbasic[j] - n] += T[i * width + j] * (value - KTy[basic[i]]);
      }
    }
  }

  private pivot(row: number, column: number): void {
    this.tableau.pivot(row, column);
    [this.basic[row], this.nonbasic[column]] = [this.nonbasic[column], this.basic[row]];
    this.pivots++;
  }
}

/** The index at which a quantity first reaches zero as it falls at its rate, or −1. */
function leastRatio(
  count: number,
  quantity: (k: number) => number,
  rate: (k: number) => number,
): number {
  let [index, least] = [-1, Infinity];
  for (let k = 0; k < count; k++) {
    if (!(rate(k) > LEAST_PIVOT)) continue;
    // The small addition breaks ties in favour of the larger pivot.
    const ratio = (Math.max(quantity(k), 0) + Number.EPSILON) / rate(k);
    if (ratio < least) [index, least] = [k, ratio];
  }
  return index;
}
