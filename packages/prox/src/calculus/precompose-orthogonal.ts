import type { ConvexFunction } from "../convex-function.js";
import { InputError } from "../input-error.js";
import { checkedRows, isLinearMap, type MatrixInput, mapOfRows } from "../matrices/matrix-input.js";
import { probe } from "../numerics/probe.js";
import { combine, norm } from "../numerics/vectors.js";
import { checkFunction, reject } from "../parameters.js";
import { roundingOfMap, throughOrthonormalRows } from "./orthonormal-rows.js";

/**
 * `f` of the coefficients in another basis. The rows of `Q` must be orthonormal to rounding error:
 * a rotation, a DCT, a wavelet transform, or some of the rows of one.
 *
 * @formula f(Qx)
 * @conjugate f*(Qy) if y = QᵀQy
 */
export function precomposeOrthogonal(f: ConvexFunction, Q: MatrixInput): ConvexFunction {
  checkFunction("f", f);
  const map = isLinearMap(Q) ? Q : mapOfRows(checkedRows("Q", Q));
  if (f.size !== undefined && f.size !== map.rows) {
    reject("Q", `${f.size}, the size of f`, map.rows, ".rows");
  }
  const u = probe(map.rows);
  const there = new Float64Array(map.columns);
  const back = new Float64Array(map.rows);
  map.applyAdjoint(u, there);
  map.apply(there, back);
  combine(back, 1, back, -1, u);
  const error = Math.max(norm(back), Math.abs(norm(there) - norm(u))) / norm(u);
  if (!(error <= roundingOfMap(map) / 2)) {
    const message = `Q must have orthonormal rows, but QQᵀ differs from I by ${error.toPrecision(2)}.`;
    throw new InputError("Q", message);
  }
  return throughOrthonormalRows(f, map);
}
