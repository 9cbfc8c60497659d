import { multiplyTile } from "../../../assembly/tile";
import { bytes } from "./lanes";

export function multiplyTransposed(
  U: i32,
  uStride: i32,
  rows: i32,
  V: i32,
  stride: i32,
  columns: i32,
  count: i32,
  out: i32,
  isLower: bool,
): void {
  const length = bytes(count * stride);
  for (let i = 0; i < rows; i += 4) {
    for (let j = 0, end = isLower ? i + 4 : columns; j < end; j += 4) {
      const corner = bytes(out + i * stride + j);
      multiplyTile(bytes(U + i), bytes(uStride), bytes(V + j), bytes(stride), length, corner);
    }
  }
}
