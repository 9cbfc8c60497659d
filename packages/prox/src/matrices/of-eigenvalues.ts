import { fromSides, sidesOf } from "../calculus/sides.js";
import type { ConvexFunction } from "../convex-function.js";
import { indicator, roundingOfSum } from "../domain.js";
import { combine, norm } from "../numerics/vectors.js";
import { COUNT, checkedNumber } from "../parameters.js";
import { lifted } from "./lifted.js";
import { eigenvalues } from "./spectra/eigenvalues.js";

/**
 * X ↦ f(the eigenvalues of X), for an f that ignores the order of its entries. It is infinite
 * unless X is symmetric, so its conjugate ignores the skew part of Y.
 */
export function ofEigenvalues(order: number, f: ConvexFunction): ConvexFunction {
  checkedNumber("order", order, COUNT);
  const [primal, dual] = sidesOf(f).map((h) =>
    lifted(h, order, order, (x) => eigenvalues(x, order)),
  );
  const { value } = primal;
  const symmetry = (x: Float64Array): number =>
    indicator(norm(skewPart(x, order)) - roundingOfSum(order) * norm(x));
  return fromSides(
    { size: primal.size, value: value && ((x) => symmetry(x) + value(x)), prox: primal.prox },
    {
      value: dual.value,
      prox(v, step, out): void {
        const skew = skewPart(v, order);
        dual.prox(v, step, out);
        combine(out, 1, out, 1, skew);
      },
    },
  );
}

/** (X − Xᵀ)/2 */
function skewPart(x: Float64Array, order: number): Float64Array {
  const skew = new Float64Array(x.length);
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < order; j++) skew[i * order + j] = (x[i * order + j] - x[j * order + i]) / 2;
  }
  return skew;
}
