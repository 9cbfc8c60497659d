import { addLinear } from "../calculus/add-linear.js";
import { throughOrthonormalRows } from "../calculus/orthonormal-rows.js";
import type { ConvexFunction } from "../convex-function.js";
import { InputError } from "../input-error.js";
import { eigenvalues, flatten, withoutNoise } from "../matrices/factorisations.js";
import { checkedRows, type MatrixInput, mapOfRows } from "../matrices/matrix-input.js";
import { tripletsOfRows } from "../matrices/triplets.js";
import { smallest } from "../numerics/vectors.js";
import { checkedVector, checkLength } from "../parameters.js";
import { squaredDistance } from "./squared-distance.js";

/**
 * A convex quadratic. Only the symmetric part of `Q` counts, and it must be positive semidefinite.
 * It is factorised once, so a prox costs two products at any step.
 *
 * @formula ½ xᵀQx + ⟨q, x⟩
 * @conjugate ½ (y − q)ᵀQ⁺(y − q) if y − q is in the range of Q
 */
export function quadraticForm(Q: MatrixInput, q?: ArrayLike<number>): ConvexFunction {
  const rows = checkedRows("Q", Q);
  const order = rows.length;
  if (rows[0].length !== order) {
    throw new InputError("Q", `Q must be square, but is ${order}×${rows[0].length}.`);
  }
  if (q !== undefined) checkLength("q", checkedVector("q", q).length, order);
  const { values, right } = eigenvalues(flatten(rows), order);
  const curvatures = withoutNoise(values, order);
  const least = smallest(curvatures);
  if (least < 0) {
    throw new InputError("Q", `Q must be positive semidefinite, but has the eigenvalue ${least}.`);
  }
  const form: ConvexFunction = {
    ...throughOrthonormalRows(squaredDistance(0, curvatures), mapOfRows(right)),
    decompose: () => ({
      Q: tripletsOfRows(rows.map((row, i) => row.map((entry, j) => (entry + rows[j][i]) / 2))),
    }),
  };
  return q === undefined ? form : addLinear(form, q);
}
