import { described } from "../algebra/structure.js";
import { checkCount } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";

/** x ↦ x, on vectors of `size` entries. */
export function identity(size: number): LinearOperator {
  checkCount(size, "size");
  const apply = (x: Float64Array, out: Float64Array): void => out.set(x);
  const norms = (scale?: Float64Array): Float64Array =>
    scale?.map(Math.abs) ?? new Float64Array(size).fill(1);
  const K: LinearOperator = {
    rows: size,
    columns: size,
    apply,
    applyAdjoint: apply,
    rowNorms: norms,
    columnNorms: norms,
    normBound: 1,
  };
  return described(K, { kind: "diagonal" });
}
