import { bytes } from "./lanes";

// src/kernels/ldl-kernels.ts gives the reasons for both.
const PIVOT_NOISE: f64 = 1e-15;
const PIVOT_FLOOR: f64 = 1e-12;

/** Makes the pivot at `pivot` safe to divide by, and returns its inverse. `report` notes a change. */
export function settlePivot(pivot: usize, sign: f64, report: i32): f64 {
  const size = sign * load<f64>(pivot);
  const scale = load<f64>(pivot, 8);
  if (size > PIVOT_NOISE * scale) return sign / size;
  const settled = max(abs(size), PIVOT_FLOOR * scale);
  store<f64>(bytes(report), max(load<f64>(bytes(report)), (settled - size) / scale));
  store<f64>(pivot, sign * settled);
  return sign / settled;
}

/** Takes `term` from a pivot, and adds `size` to its scale. */
export function reducePivot(pivot: usize, term: f64, size: f64): void {
  store<f64>(pivot, load<f64>(pivot) - term);
  store<f64>(pivot, load<f64>(pivot, 8) + size, 8);
}
