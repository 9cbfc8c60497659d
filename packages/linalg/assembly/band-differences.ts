// The gradient and its adjoint, on one channel of one record.
import { ACROSS, DOWN, leftOf, rightOf, THROUGH, X } from "./band";

export function slopeAcross<T>(at: usize, perRecord: usize): v128 {
  const x = v128.load(at, X);
  return v128.sub<T>(rightOf<T>(x, v128.load(at + perRecord, X)), x);
}

export function slopeTo<T>(at: usize, distance: usize): v128 {
  return v128.sub<T>(v128.load(at + distance, X), v128.load(at, X));
}

export function inflowAcross<T>(at: usize, perRecord: usize): v128 {
  const y = v128.load(at, ACROSS);
  return v128.sub<T>(leftOf<T>(v128.load(at - perRecord, ACROSS), y), y);
}

export function inflowDown<T>(at: usize, above: usize): v128 {
  return v128.sub<T>(v128.load(at - above, DOWN), v128.load(at, DOWN));
}

export function inflowThrough<T>(at: usize, before: usize): v128 {
  return v128.sub<T>(v128.load(at - before, THROUGH), v128.load(at, THROUGH));
}
