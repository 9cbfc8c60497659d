import type { LinearOperator } from "@grpda/linalg";

/** A primal and a dual vector. */
export interface Pair {
  x: Float64Array;
  y: Float64Array;
}

/** A pair with its products. */
export interface Point extends Pair {
  Kx: Float64Array;
  KTy: Float64Array;
}

export function zeroPair({ rows, columns }: LinearOperator): Pair {
  return { x: new Float64Array(columns), y: new Float64Array(rows) };
}

export function zeroPoint({ rows, columns }: LinearOperator): Point {
  return {
    x: new Float64Array(columns),
    y: new Float64Array(rows),
    Kx: new Float64Array(rows),
    KTy: new Float64Array(columns),
  };
}

export function clonePair({ x, y }: Pair): Pair {
  return { x: x.slice(), y: y.slice() };
}

export function copyPair(to: Pair, from: Pair): void {
  to.x.set(from.x);
  to.y.set(from.y);
}

export function copyPoint(to: Point, from: Point): void {
  copyPair(to, from);
  to.Kx.set(from.Kx);
  to.KTy.set(from.KTy);
}

export function refreshProducts(K: LinearOperator, point: Point): Point {
  K.apply(point.x, point.Kx);
  K.applyAdjoint(point.y, point.KTy);
  return point;
}
