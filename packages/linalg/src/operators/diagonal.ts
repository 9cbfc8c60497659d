import { described } from "../algebra/structure.js";
import { checkShape, toVector } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import { maxAbs, multiplyEach } from "../vectors.js";

interface DiagonalOperator extends LinearOperator {
  readonly diagonalEntries: Float64Array;
}

/** diag(d): x ↦ (d₁x₁, …, dₙxₙ). */
export function diagonal(entries: ArrayLike<number>): LinearOperator {
  const d = toVector(entries, "entries");
  const shape = { rows: d.length, columns: d.length };
  checkShape(shape, "entries");
  const apply = (x: Float64Array, out: Float64Array): void => multiplyEach(out, d, x);
  const norms = (scale?: Float64Array): Float64Array =>
    d.map((entry, i) => Math.abs(entry * (scale?.[i] ?? 1)));
  const operator: DiagonalOperator = {
    ...shape,
    apply,
    applyAdjoint: apply,
    rowNorms: norms,
    columnNorms: norms,
    normBound: maxAbs(d),
    diagonalEntries: d,
  };
  return described(operator, { kind: "diagonal", entries: d });
}

/** The entries of K, if `diagonal` made it. */
export function diagonalOf(K: LinearOperator): Float64Array | undefined {
  return (K as Partial<DiagonalOperator>).diagonalEntries;
}
