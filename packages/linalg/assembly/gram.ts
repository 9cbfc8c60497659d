import { addProduct, bytes, sumLanes } from "./lanes";
import { addRun, addTwoRuns } from "./runs";

/** Doubles in a panel of rows that stays in the second-level cache. */
const PANEL = 49152;

function storeMirrored(G: i32, stride: i32, i: i32, j: i32, sum: v128): void {
  const entry = sumLanes(sum);
  store<f64>(bytes(G + i * stride + j), entry);
  store<f64>(bytes(G + j * stride + i), entry);
}

/** Rows i to i + 3 against rows j and j + 1: six loads feed eight products. */
function crossTile(A: i32, length: i32, i: i32, j: i32, G: i32, stride: i32): void {
  const width = bytes(length);
  const a0 = bytes(A + i * length);
  const a1 = a0 + width;
  const a2 = a1 + width;
  const a3 = a2 + width;
  const b0 = bytes(A + j * length);
  const b1 = b0 + width;
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s10 = s00;
  let s11 = s00;
  let s20 = s00;
  let s21 = s00;
  let s30 = s00;
  let s31 = s00;
  for (let k: usize = 0; k < width; k += 16) {
    const u = v128.load(b0 + k);
    const v = v128.load(b1 + k);
    let a = v128.load(a0 + k);
    s00 = addProduct(s00, a, u);
    s01 = addProduct(s01, a, v);
    a = v128.load(a1 + k);
    s10 = addProduct(s10, a, u);
    s11 = addProduct(s11, a, v);
    a = v128.load(a2 + k);
    s20 = addProduct(s20, a, u);
    s21 = addProduct(s21, a, v);
    a = v128.load(a3 + k);
    s30 = addProduct(s30, a, u);
    s31 = addProduct(s31, a, v);
  }
  storeMirrored(G, stride, i, j, s00);
  storeMirrored(G, stride, i, j + 1, s01);
  storeMirrored(G, stride, i + 1, j, s10);
  storeMirrored(G, stride, i + 1, j + 1, s11);
  storeMirrored(G, stride, i + 2, j, s20);
  storeMirrored(G, stride, i + 2, j + 1, s21);
  storeMirrored(G, stride, i + 3, j, s30);
  storeMirrored(G, stride, i + 3, j + 1, s31);
}

export function crossRows(A: i32, length: i32, from: i32, to: i32, G: i32, stride: i32): void {
  const panel = max(4, (PANEL / length) & ~3);
  for (let start = 0; start < to; start += panel) {
    for (let i = max(from & ~3, start); i < to; i += 4) {
      const end = min(start + panel, i + 4);
      for (let j = start; j < end; j += 2) crossTile(A, length, i, j, G, stride);
    }
  }
}

export function addRows(A: i32, stride: i32, rows: i32, columns: i32, y: i32, out: i32): void {
  let waiting = -1;
  for (let i = 0; i < rows; i++) {
    const weight = load<f64>(bytes(y + i));
    if (weight === 0) continue;
    if (waiting < 0) waiting = i;
    else {
      const earlier = load<f64>(bytes(y + waiting));
      addTwoRuns(
        bytes(out),
        earlier,
        bytes(A + waiting * stride),
        weight,
        bytes(A + i * stride),
        columns,
      );
      waiting = -1;
    }
  }
  if (waiting < 0) return;
  addRun(bytes(out), load<f64>(bytes(y + waiting)), bytes(A + waiting * stride), columns);
}

export function addOuter(A: i32, rows: i32, columns: i32, u: i32, v: i32): void {
  for (let i = 0; i < rows; i++) {
    const weight = load<f64>(bytes(u + i));
    if (weight !== 0) addRun(bytes(A + i * columns), weight, bytes(v), columns);
  }
}

export function sumDeviations(
  A: i32,
  rows: i32,
  stride: i32,
  share: f64,
  sums: i32,
  squares: i32,
): void {
  const width = bytes(stride);
  const first = bytes(A);
  const total = bytes(sums);
  const squared = bytes(squares);
  const factor = f64x2.splat(share);
  memory.fill(total, 0, width);
  memory.fill(squared, 0, width);
  for (let i = 0; i < rows; i += 2) {
    const upper = bytes(A + i * stride);
    // An odd row out is paired with itself, at no weight.
    const lower = i + 1 < rows ? upper + width : upper;
    const weight = f64x2.splat(i + 1 < rows ? 1 : 0);
    for (let j: usize = 0; j < width; j += 16) {
      const origin = f64x2.mul(factor, v128.load(first + j));
      const a = f64x2.sub(v128.load(upper + j), origin);
      const b = f64x2.mul(weight, f64x2.sub(v128.load(lower + j), origin));
      v128.store(total + j, f64x2.add(v128.load(total + j), f64x2.add(a, b)));
      v128.store(squared + j, addProduct(addProduct(v128.load(squared + j), a, a), b, b));
    }
  }
}
