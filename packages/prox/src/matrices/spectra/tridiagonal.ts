// The eigenvalues of a symmetric tridiagonal matrix, by the QL iteration with Wilkinson's shift.
import type { Heap, Rows } from "./heap.js";

export interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Entry i joins rows i and i + 1, and the last is zero. */
  readonly beside: Float64Array;
}

/** The iteration converges, mostly in two sweeps. This only bounds the loop. */
const MOST_SWEEPS = 60;

/** A bound on the norm, within a factor of three. */
export function sizeOf({ diagonal, beside }: Tridiagonal): number {
  let most = 0;
  for (let i = 0, before = 0; i < diagonal.length; before = Math.abs(beside[i++])) {
    most = Math.max(most, before + Math.abs(diagonal[i]) + Math.abs(beside[i]));
  }
  return most;
}

/** The eigenvalue of [a, √square; √square, b] that is nearer to a. */
function shiftOf(a: number, b: number, square: number): number {
  const half = (b - a) / 2;
  return a - square / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + square));
}

/** From the least up. The sweeps are those of Pal, Walker and Kahan, which take no square roots. */
export function eigenvaluesOf(T: Tridiagonal): Float64Array {
  const d = T.diagonal.slice();
  const squares = T.beside.map((entry) => entry * entry);
  const negligible = ((Number.EPSILON / 4) * sizeOf(T)) ** 2;
  for (let top = 0; top < d.length; top++) {
    for (let sweep = 0; sweep < MOST_SWEEPS && squares[top] > negligible; sweep++) {
      let bottom = top + 1;
      while (squares[bottom] > negligible) bottom++;
      sweepSquares(d, squares, top, bottom);
    }
  }
  return d.sort();
}

function sweepSquares(d: Float64Array, squares: Float64Array, top: number, bottom: number): void {
  const shift = shiftOf(d[top], d[top + 1], squares[top]);
  // c and s are the squares of a rotation's cosine and sine.
  let c = 1;
  let s = 0;
  let gamma = d[bottom] - shift;
  let p = gamma * gamma;
  for (let i = bottom - 1; i >= top; i--) {
    const square = squares[i];
    const r = p + square;
    const [lastC, lastGamma] = [c, gamma];
    squares[i + 1] = s * r;
    c = p / r;
    s = square / r;
    gamma = c * (d[i] - shift) - s * lastGamma;
    d[i + 1] = lastGamma + (d[i] - gamma);
    p = p > 1e-200 ? gamma * gamma * (r / p) : lastC * square;
  }
  squares[top] = s * p;
  d[top] = shift + gamma;
}

/** Puts all the eigenvectors in the rows of Z. Returns those rows, from the least eigenvalue up. */
export function diagonalise(T: Tridiagonal, { doubles, kernels }: Heap, Z: Rows): number[] {
  const [d, e] = [T.diagonal.slice(), T.beside.slice()];
  const order = d.length;
  const negligible = (Number.EPSILON / 4) * sizeOf(T);
  doubles.fill(0, Z.at, Z.at + order * Z.stride);
  for (let i = 0; i < order; i++) doubles[Z.at + i * Z.stride + i] = 1;
  for (let top = 0; top < order; top++) {
    for (let sweep = 0; sweep < MOST_SWEEPS && Math.abs(e[top]) > negligible; sweep++) {
      let bottom = top + 1;
      while (Math.abs(e[bottom]) > negligible) bottom++;
      let g = d[bottom] - shiftOf(d[top], d[top + 1], e[top] * e[top]);
      let [c, s, moved] = [1, 1, 0];
      for (let i = bottom - 1; i >= top; i--) {
        const [bulge, b] = [s * e[i], c * e[i]];
        const radius = Math.hypot(bulge, g);
        e[i + 1] = radius;
        [c, s] = radius > 0 ? [g / radius, bulge / radius] : [1, 0];
        g = d[i + 1] - moved;
        const r = (d[i] - g) * s + 2 * c * b;
        moved = s * r;
        d[i + 1] = g + moved;
        g = c * r - b;
        kernels.rotateRows(Z.at + i * Z.stride, Z.at + (i + 1) * Z.stride, order, c, s);
      }
      d[top] -= moved;
      e[top] = g;
      e[bottom] = 0;
    }
  }
  return Array.from(d.keys()).sort((i, j) => d[i] - d[j]);
}
