import type { Point } from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { addScaled, norm } from "@grpda/linalg/internal";

type Product = (v: Float64Array, out: Float64Array) => void;

/**
 * A rough operator, corrected at a point whose products are known: Ax = Ax₀ + A(x − x₀). Its error
 * is then in proportion to the distance from that point, and vanishes as an iteration settles.
 */
export function corrected(rough: LinearOperator, known: Point): LinearOperator {
  return {
    rows: rough.rows,
    columns: rough.columns,
    backend: rough.backend,
    apply: about(known.x, known.Kx, rough.apply.bind(rough)),
    applyAdjoint: about(known.y, known.KTy, rough.applyAdjoint.bind(rough)),
  };
}

function about(anchor: Float64Array, image: Float64Array, product: Product): Product {
  const move = new Float64Array(anchor.length);
  return (v, out): void => {
    addScaled(move, v, -1, anchor);
    const isNear = norm(move) < norm(v);
    product(isNear ? move : v, out);
    if (isNear) addScaled(out, out, 1, image);
  };
}
