import { combine, dot } from "../numerics/vectors.js";
import { checkedVector, checkLength } from "../parameters.js";
import { flatten, singularValues, withoutNoise } from "./factorisations.js";
import { checkedRows, type MatrixInput } from "./matrix-input.js";

/** Ax = b in the singular vectors of A: ‖Ax − b‖² = Σ σₖ²·(⟨basisₖ, x⟩ − targetₖ)² + ‖residual‖². */
export interface LinearSystem {
  readonly basis: readonly Float64Array[];
  /** Largest first. Those lost in rounding are zero. */
  readonly sigma: Float64Array;
  readonly targets: Float64Array;
  readonly residual: Float64Array;
}

/** Checked copies of the rows of A and of b. */
export function checkedSystem(
  A: MatrixInput,
  b: ArrayLike<number>,
): [Float64Array[], Float64Array] {
  const rows = checkedRows("A", A);
  const rightSide = checkedVector("b", b);
  checkLength("b", rightSide.length, rows.length);
  return [rows, rightSide];
}

export function diagonalised(rows: readonly Float64Array[], b: Float64Array): LinearSystem {
  const residual = b.slice();
  const { values, left, right } = singularValues(flatten(rows), rows.length);
  const sigma = withoutNoise(values, Math.max(rows.length, rows[0].length));
  const targets = sigma.map((value, k) => {
    if (value === 0) return 0;
    const component = dot(left[k], residual);
    combine(residual, 1, residual, -component, left[k]);
    return component / value;
  });
  return { basis: right, sigma, targets, residual };
}
