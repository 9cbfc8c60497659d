import { Dyadic } from "./dyadic.js";

/** A point whose entries share a denominator. */
export interface Fractions {
  readonly numerators: readonly Dyadic[];
  readonly denominator: Dyadic;
}

/** w = Mz + q under principal pivots, free of fractions (Bareiss): each entry is over `denominator`. */
class Dictionary {
  denominator = Dyadic.ONE;
  /** Whether zᵢ and wᵢ have changed places. */
  readonly isExchanged: boolean[];
  /** M, with q as its last column. */
  readonly rows: Dyadic[][];

  constructor(rows: Dyadic[][]) {
    this.rows = rows;
    this.isExchanged = rows.map(() => false);
  }

  sign(i: number, j: number): number {
    return this.rows[i][j].sign * this.denominator.sign;
  }

  /** Exchanges the pair r, together with the pair s if that is another. */
  exchange(r: number, s: number): void {
    const { rows, isExchanged } = this;
    this.pivot(r, s);
    isExchanged[r] = !isExchanged[r];
    if (r === s) return;
    this.pivot(s, r);
    isExchanged[s] = !isExchanged[s];
    [rows[r], rows[s]] = [rows[s], rows[r]];
    for (const row of rows) [row[r], row[s]] = [row[s], row[r]];
  }

  private pivot(r: number, s: number): void {
    const { rows, denominator } = this;
    const pivot = rows[r][s];
    const negated = rows[r].map((entry) => entry.negated());
    for (const [i, row] of rows.entries()) {
      if (i === r) continue;
      for (let j = 0; j < row.length; j++) {
        if (j === s) continue;
        row[j] = row[j].times(pivot).plus(row[s].times(negated[j])).exactlyOver(denominator);
      }
    }
    rows[r] = negated.with(s, denominator);
    this.denominator = pivot;
  }
}

/**
 * Finds z with w = Mz + q, where zᵢ, wᵢ ≥ 0 and zᵢwᵢ = 0, or wᵢ = 0 if zᵢ is free. Undefined if there
 * is none. This is the least-index criss-cross method, which ends for any positive semidefinite M.
 *
 * @param rows M, with q as its last column. They are overwritten.
 */
export function solveComplementarity(
  rows: Dyadic[][],
  isFree: readonly boolean[],
): Fractions | undefined {
  const dictionary = new Dictionary(rows);
  const { isExchanged } = dictionary;
  const q = rows.length;
  const indices = [...rows.keys()];
  const canMove = (i: number): boolean => !(isFree[i] && isExchanged[i]);
  const partner = (r: number, helps: (sign: number) => boolean): number | undefined =>
    [r, ...indices].find((j) => canMove(j) && helps(dictionary.sign(r, j)));

  for (const r of indices) {
    if (!isFree[r] || isExchanged[r]) continue;
    const s = partner(r, (sign) => sign !== 0);
    if (s !== undefined) dictionary.exchange(r, s);
    else if (dictionary.sign(r, q) !== 0) return undefined;
  }
  for (;;) {
    const r = indices.find((i) => !isFree[i] && dictionary.sign(i, q) < 0);
    if (r === undefined) break;
    const s = partner(r, (sign) => sign > 0);
    if (s === undefined) return undefined;
    dictionary.exchange(s > r && dictionary.sign(s, s) > 0 ? s : r, s);
  }
  const numerators = rows.map((row, i) => (isExchanged[i] ? row[q] : Dyadic.ZERO));
  return { numerators, denominator: dictionary.denominator };
}
