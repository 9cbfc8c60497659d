import type { LinearOperator } from "@grpda/linalg";
import { addScaled, dot, norm, setScaled } from "@grpda/linalg/internal";

/** The most doubles that a basis may hold. */
const MAX_BASIS = 2 ** 25;
/** What is left of a column that depends on others, by rounding alone. */
const DEPENDENT = 64 * Number.EPSILON;

/** The span of the unpenalised columns. A dual point must be orthogonal to it. */
export class FreeSpace {
  readonly columns: readonly number[];
  private readonly basis: Float64Array[] = [];

  static isAffordable(rows: number, count: number): boolean {
    return rows * Math.min(rows, count) <= MAX_BASIS;
  }

  /** By Gram-Schmidt, which unlike the normal equations tells nearly dependent from dependent. */
  constructor(K: LinearOperator, columns: readonly number[], centres: boolean) {
    this.columns = columns;
    if (columns.length === 0) return;
    if (centres) this.basis.push(new Float64Array(K.rows).fill(1 / Math.sqrt(K.rows)));
    const unit = new Float64Array(K.columns);
    for (const j of columns) {
      if (this.basis.length === K.rows) break;
      const column = new Float64Array(K.rows);
      unit[j] = 1;
      K.apply(unit, column);
      unit[j] = 0;
      const size = norm(column);
      this.removeFrom(column);
      const remainder = norm(column);
      if (remainder <= DEPENDENT * size) continue;
      setScaled(column, 1 / remainder, column);
      this.basis.push(column);
    }
  }

  /** Projects y onto the orthogonal complement. The second pass removes the rounding of the first. */
  removeFrom(y: Float64Array): void {
    if (this.basis.length === y.length) y.fill(0);
    for (let pass = 0; pass < 2; pass++) {
      for (const direction of this.basis) addScaled(y, y, -dot(direction, y), direction);
    }
  }
}
