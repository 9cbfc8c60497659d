import type { Tableau } from "@grpda/linalg/internal";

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
 * A game with positive payoffs A as the program max Σu, Au ≤ 1, u ≥ 0, whose solution and duals
 * are the two strategies over the value. Variables 0 to n − 1 are u, and the rest the rows' slacks.
 */
export class Subgame {
  private pivots = 0;
  private readonly m: number;
  private readonly n: number;
  /** A bordered by the right side and the costs. */
  private readonly tableau: Tableau;
  private readonly basic: Int32Array;
  private readonly nonbasic: Int32Array;

  /** @param tableau Has A in all but its last row and column. */
  constructor(tableau: Tableau) {
    const [m, n] = [tableau.rows - 1, tableau.columns - 1];
    const T = tableau.entries();
    for (let i = 0; i < m; i++) T[i * (n + 1) + n] = 1;
    T.fill(-1, m * (n + 1), m * (n + 1) + n);
    this.m = m;
    this.n = n;
    this.tableau = tableau;
    this.basic = Int32Array.from({ length: m }, (_, i) => n + i);
    this.nonbasic = Int32Array.from({ length: n }, (_, j) => j);
  }

  /** Solves the linear system on the first `size` rows and columns, by partial pivoting. */
  eliminate(size: number): void {
    const { n, basic } = this;
    const T = this.tableau.entries();
    for (let j = 0; j < size; j++) {
      let [row, largest] = [-1, LEAST_PIVOT];
      for (let i = 0; i < size; i++) {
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

  /** u += B⁻¹·rowErrors and p += B⁻ᵀ·columnErrors, with B the system on the supports. */
  addSolution(
    rowErrors: Float64Array,
    columnErrors: Float64Array,
    u: Float64Array,
    p: Float64Array,
  ): void {
    const { m, n, basic, nonbasic } = this;
    const T = this.tableau.entries();
    for (let i = 0; i < m; i++) {
      if (basic[i] >= n) continue;
      for (let j = 0; j < n; j++) {
        if (nonbasic[j] < n) continue;
        u[basic[i]] += T[i * (n + 1) + j] * rowErrors[nonbasic[j] - n];
        p[nonbasic[j] - n] += T[i * (n + 1) + j] * columnErrors[basic[i]];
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
