import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { roundingOfSum } from "../domain.js";
import { probe } from "../numerics/probe.js";
import { maxNorm } from "../numerics/vectors.js";

/** A matrix as Σ values[k]·left[k]·right[k]ᵀ, with orthonormal vectors on each side. */
export interface Factorisation {
  readonly values: Float64Array;
  readonly left: readonly Float64Array[];
  readonly right: readonly Float64Array[];
}

/** The thin singular value decomposition of a finite matrix, given row by row. Largest first. */
export function singularValues(
  entries: Float64Array,
  rows: number,
  withVectors = true,
): Factorisation {
  const [matrix, unit] = normalised(entries, rows);
  const svd = new SingularValueDecomposition(matrix, {
    autoTranspose: true,
    computeLeftSingularVectors: withVectors,
    computeRightSingularVectors: withVectors,
  });
  const count = Math.min(matrix.rows, matrix.columns);
  return {
    values: Float64Array.from({ length: count }, (_, k) => unit * svd.diagonal[k]),
    left: withVectors ? columnsOf(svd.leftSingularVectors, count) : [],
    right: withVectors ? columnsOf(svd.rightSingularVectors, count) : [],
  };
}

/** The eigendecomposition of the symmetric part of a finite square matrix. */
export function eigenvalues(entries: Float64Array, order: number): Factorisation {
  const [matrix, unit] = normalised(entries, order);
  const symmetric = matrix.add(matrix.transpose()).div(2);
  const evd = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const vectors = columnsOf(evd.eigenvectorMatrix, order);
  const values = Float64Array.from(evd.realEigenvalues, (value) => unit * value);
  return { values, left: vectors, right: vectors };
}

/** out ← Σ values[k]·left[k]·right[k]ᵀ. */
export function assemble({ values, left, right }: Factorisation, out: Float64Array): void {
  out.fill(0);
  for (let k = 0; k < values.length; k++) {
    if (values[k] === 0) continue;
    const [u, v] = [left[k], right[k]];
    for (let i = 0, place = 0; i < u.length; i++) {
      const factor = values[k] * u[i];
      for (let j = 0; j < v.length; j++) out[place++] += factor * v[j];
    }
  }
}

/** The values, with zero for those that only the rounding of a matrix of this order explains. */
export function withoutNoise(values: Float64Array, order: number): Float64Array {
  const noise = roundingOfSum(order) * maxNorm(values);
  return values.map((value) => (Math.abs(value) > noise ? value : 0));
}

/** The skew part of a square matrix, (X − Xᵀ)/2. */
export function skewPart(x: Float64Array, order: number): Float64Array {
  return x.map((entry, k) => (entry - x[(k % order) * order + Math.floor(k / order)]) / 2);
}

export function flatten(rows: readonly Float64Array[]): Float64Array {
  const entries = new Float64Array(rows.length * rows[0].length);
  for (const [i, row] of rows.entries()) entries.set(row, i * row.length);
  return entries;
}

/**
 * The matrix in units of its largest entry, and safe from underflow, which ml-matrix turns into NaN
 * and then iterates on for ever. Entries far below rounding become zero. The others move by up to
 * an ulp, or a pattern (64×64 ones, say) leaves a remainder that shrinks by ε at every reflection.
 */
function normalised(entries: Float64Array, rows: number): [Matrix, unit: number] {
  const unit = maxNorm(entries) || 1;
  const scaled = probe(entries.length).map((jitter, k) => {
    const entry = entries[k] / unit;
    return Math.abs(entry) < 1e-30 ? 0 : entry + entry * jitter * Number.EPSILON;
  });
  return [Matrix.from1DArray(rows, entries.length / rows, scaled), unit];
}

function columnsOf(matrix: Matrix, count: number): Float64Array[] {
  return Array.from({ length: count }, (_, k) => Float64Array.from(matrix.getColumn(k)));
}
