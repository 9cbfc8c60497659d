import type { Result, SolveOptions } from "@grpda/core";
import { type Certifier, type Extensions, solveWith } from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { addScaled } from "@grpda/linalg/internal";
import { conjugate, l1, squaredDistance } from "@grpda/prox";
import type { FreeSpace } from "./free-space.js";
import { lassoGap, type Penalised } from "./lasso-gap.js";

interface Known extends Pick<Extensions, "scale" | "age"> {
  /** Whether A has too few digits for the affine recurrence, in which AᵀAx cancels Aᵀb. */
  readonly isRough?: boolean;
}

/**
 * The LASSO as problem (71), handed whole to `solve`.
 *
 * @param free Undefined if it was too large to find. The certificate is then the general one.
 */
export function solveDirectly(
  A: LinearOperator,
  b: Float64Array,
  penalised: Penalised,
  free: FreeSpace | undefined,
  options: SolveOptions,
  { isRough, ...known }: Known = {},
): Result {
  const whole = conjugate(squaredDistance(b));
  const fConjugate = isRough ? { ...whole, affineProx: undefined } : whole;
  const problem = { K: A, g: l1(penalised.lambdas), fConjugate };
  if (!free) return solveWith(problem, options, {});
  const primal = { x: b, residual: new Float64Array(A.rows) };
  const projected = { y: new Float64Array(A.rows), KTy: new Float64Array(A.columns) };
  const projects = free.columns.length > 0;
  let products = 0;
  const certify: Certifier = (point, tolerances, out) => {
    primal.x = point.x;
    addScaled(primal.residual, point.Kx, -1, b);
    if (projects) {
      projected.y.set(point.y);
      free.removeFrom(projected.y);
      A.applyAdjoint(projected.y, projected.KTy);
      products++;
    }
    lassoGap(penalised, primal, projects ? projected : point, tolerances, out);
  };
  const result = solveWith(problem, options, { certify, ...known });
  free.removeFrom(result.y);
  return { ...result, products: result.products + products };
}
