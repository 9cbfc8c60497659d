import type { Decomposition, Triplets } from "../convex-function.js";

/**
 * The units of a quadratic's gradient. An entry is measured against the root of its own curvature,
 * and against those entries alone that the matrix ties it to.
 */
export class ColumnUnits {
  readonly roots: Float64Array;
  /** For each column, one of those that it is tied to, which is the same for them all. */
  private readonly groups: Int32Array;

  /** For ½xᵀQx + Σ fₖ(Aₖx). */
  constructor(length: number, { Q, terms = [] }: Decomposition) {
    const squares = new Float64Array(length);
    const groups = new Int32Array(length).map((_, j) => j);
    const groupOf = (column: number): number => {
      let j = column;
      while (groups[j] !== j) j = groups[j] = groups[groups[j]];
      return j;
    };
    const add = ({ rows, rowIndices, columnIndices, values }: Triplets, isForm: boolean): void => {
      const firsts = new Int32Array(rows).fill(-1);
      for (let k = 0; k < values.length; k++) {
        if (values[k] === 0) continue;
        const [i, j] = [rowIndices[k], columnIndices[k]];
        squares[j] += isForm ? +(i === j) * Math.abs(values[k]) : values[k] ** 2;
        if (firsts[i] < 0) firsts[i] = j;
        groups[groupOf(j)] = groupOf(firsts[i]);
      }
    };
    if (Q) add(Q, true);
    for (const { A } of terms) add(A, false);
    this.roots = squares.map((square) => Math.sqrt(square) || 1);
    this.groups = groups.map((_, j) => groupOf(j));
  }

  /** Whether `miss` is within this share of the largest `sizes`, group by group. */
  covers(miss: Float64Array, sizes: Float64Array, share: number): boolean {
    const { roots, groups } = this;
    const [missed, allowed] = [new Float64Array(miss.length), new Float64Array(miss.length)];
    for (let j = 0; j < miss.length; j++) {
      missed[groups[j]] = Math.hypot(missed[groups[j]], miss[j] / roots[j]);
      allowed[groups[j]] = Math.hypot(allowed[groups[j]], sizes[j] / roots[j]);
    }
    return missed.every((length, j) => length <= share * allowed[j]);
  }
}

export type UnitsOf = (length: number) => ColumnUnits | undefined;

/** Those of a function with these parts, if it is a quadratic with a matrix. Made when first asked for. */
export function lazyUnits(decompose: ((length: number) => Decomposition) | undefined): UnitsOf {
  let known: { length: number; units: ColumnUnits | undefined } | undefined;
  return (length) => {
    if (known?.length === length) return known.units;
    const parts = decompose?.(length);
    const isQuadratic =
      parts &&
      !parts.rest &&
      (parts.Q ?? parts.terms) &&
      (parts.terms ?? []).every(({ A, f }) => f.decompose && !f.decompose(A.rows).rest);
    known = { length, units: isQuadratic ? new ColumnUnits(length, parts) : undefined };
    return known.units;
  };
}
