// Chosen eigenvectors of a tridiagonal matrix. Each comes from a twisted factorisation, in linear
// time (Dhillon and Parlett, 2004). Where eigenvalues are too close for that, QL finds them all.
import { type Heap, padded, type Rows } from "./heap.js";
import { diagonalise, sizeOf, type Tridiagonal } from "./tridiagonal.js";

/** Stands in for a pivot of zero. Entries are in units of the largest. */
const TINY_PIVOT = 1e-30;
/** Smaller entries of a vector become zero, since subnormal numbers are slow. */
const TINY_ENTRY = 1e-40;
/** In roundings of the matrix: a residual that is not worth a second try. */
const GOOD_RESIDUAL = 4;

/** V8 drops the code that it compiled for a class when it collects the last object of it. */
const specimen: Twisted[] = [];

/** The most that rounding may leave in the residual of a unit vector, or in a value that is zero. */
export function noiseOf(T: Tridiagonal): number {
  return (GOOD_RESIDUAL + Math.sqrt(T.diagonal.length)) * Number.EPSILON * sizeOf(T);
}

/**
 * Hands `keep` the unit eigenvector of each of `ranks`, which index the eigenvalues from the least
 * up. If `keep` finds one too near to those before it, all are handed over again.
 *
 * @param room The address of room for a square matrix of the order of T.
 */
export function findEigenvectors(
  T: Tridiagonal,
  values: Float64Array,
  ranks: readonly number[],
  heap: Heap,
  room: number,
  keep: (k: number, vector: Float64Array) => boolean,
): void {
  const twisted = new Twisted(T);
  specimen[0] = twisted;
  if (ranks.every((rank, k) => twisted.solve(values[rank]) && keep(k, twisted.vector))) return;
  const Z = { at: room, stride: padded(values.length) };
  const rows = diagonalise(T, heap, Z);
  for (const [k, rank] of ranks.entries()) {
    const start = Z.at + rows[rank] * Z.stride;
    keep(k, heap.doubles.subarray(start, start + values.length));
  }
}

class Twisted {
  readonly vector: Float64Array;
  private readonly T: Tridiagonal;
  /** The multipliers of the elimination of T − λI from the top, and of that from the bottom. */
  private readonly down: Float64Array;
  private readonly up: Float64Array;
  private readonly good: number;
  private readonly noise: number;
  /** How far QL may have missed an eigenvalue. Its error grows with the number of sweeps. */
  private readonly reach: number;

  constructor(T: Tridiagonal) {
    const order = T.diagonal.length;
    const all = new Float64Array(3 * order + 1);
    this.T = T;
    this.vector = all.subarray(0, order);
    this.down = all.subarray(order, 2 * order);
    this.up = all.subarray(2 * order);
    this.good = GOOD_RESIDUAL * Number.EPSILON * sizeOf(T);
    this.noise = noiseOf(T);
    this.reach = (GOOD_RESIDUAL + order / 8) * this.good;
  }

  /** Finds the vector of an eigenvalue, and says whether its residual is only rounding. */
  solve(eigenvalue: number): boolean {
    const { vector } = this;
    for (let tries = 0, value = eigenvalue; tries < 2; tries++) {
      this.eliminate(value);
      // (T − λI)z = γ·eₜ, for the z with zₜ = 1.
      const twist = this.bestTwist(value);
      const gamma = this.pivotAt(twist, value);
      const squares = this.substitute(twist);
      const length = Math.sqrt(squares);
      if (Math.abs(gamma) <= (tries === 0 ? this.good : this.noise) * length && length < Infinity) {
        for (let i = 0, scale = 1 / length; i < vector.length; i++) vector[i] *= scale;
        return true;
      }
      // Rayleigh's quotient, which must not wander off to another eigenvalue.
      value += gamma / squares;
      if (!(Math.abs(value - eigenvalue) <= this.reach)) return false;
    }
    return false;
  }

  /** Both eliminations share a loop, so that their divisions overlap. */
  private eliminate(value: number): void {
    const { down, up } = this;
    const { diagonal: d, beside: e } = this.T;
    let fromTop = d[0] - value;
    let fromBottom = d[d.length - 1] - value;
    for (let i = 0, j = d.length - 1; j > 0; i++, j--) {
      const lower = e[i] / (Math.abs(fromTop) < TINY_PIVOT ? TINY_PIVOT : fromTop);
      const upper = e[j - 1] / (Math.abs(fromBottom) < TINY_PIVOT ? TINY_PIVOT : fromBottom);
      down[i] = lower;
      up[j] = upper;
      fromTop = d[i + 1] - value - lower * e[i];
      fromBottom = d[j - 1] - value - upper * e[j - 1];
    }
  }

  /** The pivot that is left where both eliminations meet at row i. */
  private pivotAt(i: number, value: number): number {
    const { diagonal: d, beside: e } = this.T;
    return d[i] - value - (i > 0 ? this.down[i - 1] * e[i - 1] : 0) - this.up[i + 1] * e[i];
  }

  /** The least pivot marks a large entry of the eigenvector. */
  private bestTwist(value: number): number {
    let twist = 0;
    for (let i = 0, least = Infinity; i < this.vector.length; i++) {
      const size = Math.abs(this.pivotAt(i, value));
      if (size >= least) continue;
      least = size;
      twist = i;
    }
    return twist;
  }

  /** Returns the sum of the squares. */
  private substitute(twist: number): number {
    const { vector, down, up } = this;
    let squares = 1;
    vector[twist] = 1;
    for (let i = twist - 1, z = 1; i >= 0; i--) {
      z *= -down[i];
      vector[i] = Math.abs(z) < TINY_ENTRY ? 0 : z;
      squares += vector[i] * vector[i];
    }
    for (let i = twist + 1, z = 1; i < vector.length; i++) {
      z *= -up[i];
      vector[i] = Math.abs(z) < TINY_ENTRY ? 0 : z;
      squares += vector[i] * vector[i];
    }
    return squares;
  }
}

/**
 * Makes row k a unit vector that is orthogonal to the rows before it. If that leaves less than half
 * of `expected`, the square of its length, it becomes zero and the answer is false.
 */
export function orthonormalise(
  { doubles, kernels }: Heap,
  { at, stride }: Rows,
  k: number,
  length: number,
  expected: number,
  work: number,
): boolean {
  const row = at + k * stride;
  // A pass that takes little away leaves the row orthogonal to rounding, and twice is enough.
  for (let pass = 0, taken = 1; pass < 2 && taken > expected / 100; pass++) {
    kernels.dotRows(at, stride, k, length, row, work);
    taken = 0;
    for (let i = work; i < work + k; i++) {
      taken += doubles[i] * doubles[i];
      doubles[i] = -doubles[i];
    }
    for (let i = k; i <= (k | 3); i++) doubles[work + i] = 0;
    kernels.addRows(at, stride, k, length, work, row);
  }
  let squares = 0;
  for (let j = row; j < row + length; j++) squares += doubles[j] * doubles[j];
  const scale = squares >= expected / 2 ? 1 / Math.sqrt(squares) : 0;
  for (let j = row; j < row + length; j++) doubles[j] *= scale;
  return scale > 0;
}
