import { addScaled, dot, norm, setScaled } from "@grpda/linalg/internal";

type Map = (v: Float64Array, out: Float64Array) => void;

/** The most directions that one solve keeps. */
const DEPTH = 24;

/**
 * Solves Ad = r by flexible GMRES (Saad, 1993). Refinement alone stalls on each singular value
 * below the preconditioner's regularisation; GMRES spends about one more solve on it.
 */
export class Gmres {
  private readonly multiply: Map;
  private readonly precondition: Map;
  private readonly basis: Float64Array[] = [];
  private readonly directions: Float64Array[] = [];

  constructor(multiply: Map, precondition: Map) {
    this.multiply = multiply;
    this.precondition = precondition;
  }

  /** Takes at least one step, and goes on until ‖r − Ad‖ ≤ goal. Returns that norm. */
  solve(r: Float64Array, goal: number, d: Float64Array): number {
    const vector = (list: Float64Array[], k: number): Float64Array =>
      (list[k] ??= new Float64Array(r.length));
    const right = [norm(r)];
    const columns: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    d.fill(0);
    if (!(right[0] > 0)) return right[0];
    setScaled(vector(this.basis, 0), 1 / right[0], r);
    for (let k = 0; k < DEPTH; k++) {
      const next = vector(this.basis, k + 1);
      this.precondition(this.basis[k], vector(this.directions, k));
      this.multiply(this.directions[k], next);
      const column = this.orthogonalise(next, k);
      const length = norm(next);
      for (const [i, [cos, sin]] of rotations.entries()) {
        const [p, q] = [column[i], column[i + 1]];
        column[i] = cos * p + sin * q;
        column[i + 1] = cos * q - sin * p;
      }
      const pivot = Math.hypot(column[k], length);
      if (!(pivot > 0 && pivot < Infinity)) break;
      const [cos, sin] = [column[k] / pivot, length / pivot];
      column[k] = pivot;
      columns.push(column);
      rotations.push([cos, sin]);
      right.push(-sin * right[k]);
      right[k] *= cos;
      if (Math.abs(right[k + 1]) <= goal || length === 0) break;
      setScaled(next, 1 / length, next);
    }
    for (let k = columns.length - 1; k >= 0; k--) {
      const share = right[k] / columns[k][k];
      for (let i = 0; i < k; i++) right[i] -= share * columns[k][i];
      addScaled(d, d, share, this.directions[k]);
    }
    return Math.abs(right[columns.length]);
  }

  /** Gram-Schmidt, twice: a good preconditioner makes v all but parallel to the last vector. */
  private orthogonalise(v: Float64Array, last: number): number[] {
    const column = new Array<number>(last + 1).fill(0);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i <= last; i++) {
        const share = dot(this.basis[i], v);
        column[i] += share;
        addScaled(v, v, -share, this.basis[i]);
      }
    }
    return column;
  }
}
