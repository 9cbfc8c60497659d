// The eigenvalues of a symmetric tridiagonal matrix, by the QL iteration with Wilkinson's shift.
import type { Heap, Rows } from "./heap.js";

export interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Entry i joins rows i and i + 1, and the last is zero. */
  readonly beside: Float64Array;
}

/** The iteration converges, mostly in two sweeps. This only bounds the loop. */
const MOST_SWEEPS = 60;
/** Both eigenvalues of the top corner serve as shifts at first, but only the nearer cannot stall. */
const PAIRED_SWEEPS = 6;
/** Far below rounding, these keep the sweeps from dividing by zero. */
const LEAST_SQUARE = 1e-100;
const FLAT = 1e-200;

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
      const nearer = shiftOf(d[top], d[top + 1], squares[top]);
      const other = sweep < PAIRED_SWEEPS ? d[top] + d[top + 1] - nearer : nearer;
      sweepTwice(d, squares, top, bottom, other, nearer);
    }
  }
  return d.sort();
}

/**
 * Two sweeps, the second a row behind the first. Each must wait for its own divisions, so together
 * they take little longer than one. c and s are the squares of a rotation's cosine and sine.
 */
function sweepTwice(
  d: Float64Array,
  squares: Float64Array,
  top: number,
  bottom: number,
  shift: number,
  shift2: number,
): void {
  let [c, s, c2, s2, gamma2, p2] = [1, 0, 1, 0, 0, 0];
  let gamma = d[bottom] - shift;
  let p = gamma * gamma;
  for (let i = bottom - 1; i >= top - 1; i--) {
    // What the first sweep leaves in row i + 1.
    let entry = shift + gamma;
    let square2 = s * p;
    if (i >= top) {
      const square = squares[i];
      const r = p + square;
      const ifFlat = c * square;
      const last = gamma;
      square2 = s * r;
      c = p / r;
      s = square / r;
      gamma = c * (d[i] - shift) - s * last;
      entry = last + (d[i] - gamma);
      p = p > FLAT ? gamma * gamma * (r / p) : ifFlat;
    }
    if (i === bottom - 1) {
      gamma2 = entry - shift2;
      p2 = gamma2 * gamma2;
      continue;
    }
    square2 += LEAST_SQUARE;
    const r = p2 + square2;
    const ifFlat = c2 * square2;
    const last = gamma2;
    squares[i + 2] = s2 * r;
    c2 = p2 / r;
    s2 = square2 / r;
    gamma2 = c2 * (entry - shift2) - s2 * last;
    d[i + 2] = last + (entry - gamma2);
    p2 = p2 > FLAT ? gamma2 * gamma2 * (r / p2) : ifFlat;
  }
  squares[top] = s2 * p2;
  d[top] = shift2 + gamma2;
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
