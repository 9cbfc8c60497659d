import type { LinearOperator } from "@grpda/linalg";
import type { ConvexFunction } from "@grpda/prox";

/** A convex function in a model. The compiler knows more of the named ones than their proxes. */
export interface Atom {
  readonly name: "sumSquares" | "norm1" | "norm2" | "normInfinity" | "quadratic" | "apply";
  /** Asked for only when needed: that of `quadratic` may cost a factorisation. */
  function(): ConvexFunction;
  value(z: Float64Array): number;
  /** The matrix of `quadratic`. */
  readonly Q?: LinearOperator;
}
