// Sums of rows that add to what is there, for matrices that are taken a band at a time or grow.
import { addProduct, bytes } from "./lanes";
import { addFourRuns, addRun, nextWeighted } from "./runs";

export function addRows(A: i32, stride: i32, rows: i32, columns: i32, y: i32, out: i32): void {
  for (let i0 = nextWeighted<f64>(y, 0, rows); i0 < rows; ) {
    const i1 = nextWeighted<f64>(y, i0 + 1, rows);
    const i2 = nextWeighted<f64>(y, i1 + 1, rows);
    const i3 = nextWeighted<f64>(y, i2 + 1, rows);
    if (i3 >= rows) {
      addRun(bytes(out), load<f64>(bytes(y + i0)), bytes(A + i0 * stride), columns);
      i0 = i1;
      continue;
    }
    addFourRuns(
      bytes(out),
      load<f64>(bytes(y + i0)),
      bytes(A + i0 * stride),
      load<f64>(bytes(y + i1)),
      bytes(A + i1 * stride),
      load<f64>(bytes(y + i2)),
      bytes(A + i2 * stride),
      load<f64>(bytes(y + i3)),
      bytes(A + i3 * stride),
      columns,
    );
    i0 = nextWeighted<f64>(y, i3 + 1, rows);
  }
}

export function addOuter(A: i32, rows: i32, columns: i32, u: i32, v: i32): void {
  for (let i = 0; i < rows; i++) {
    const weight = load<f64>(bytes(u + i));
    if (weight !== 0) addRun(bytes(A + i * columns), weight, bytes(v), columns);
  }
}

export function addDeviations(
  A: i32,
  rows: i32,
  stride: i32,
  origin: i32,
  y: i32,
  sums: i32,
  squares: i32,
): void {
  const width = bytes(stride);
  const from = bytes(origin);
  const total = bytes(sums);
  const squared = bytes(squares);
  for (let i = 0; i < rows; i += 2) {
    // The origin stands in for a row past the last, as it adds nothing.
    const r0 = bytes(A + i * stride);
    const r1 = i + 1 < rows ? r0 + width : from;
    const w0 = v128.load64_splat(bytes(y + i));
    const w1 = v128.load64_splat(bytes(y + min(i + 1, rows - 1)));
    for (let j: usize = 0; j < width; j += 16) {
      const level = v128.load(from + j);
      const a = f64x2.sub(v128.load(r0 + j), level);
      const b = f64x2.sub(v128.load(r1 + j), level);
      const wa = f64x2.mul(w0, a);
      const wb = f64x2.mul(w1, b);
      v128.store(total + j, f64x2.add(v128.load(total + j), f64x2.add(wa, wb)));
      const square = addProduct(f64x2.mul(wa, a), wb, b);
      v128.store(squared + j, f64x2.add(v128.load(squared + j), square));
    }
  }
}

export function addSquares(
  A: i32,
  rows: i32,
  stride: i32,
  y: i32,
  products: i32,
  squares: i32,
): void {
  const width = bytes(stride);
  const total = bytes(products);
  const squared = bytes(squares);
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    const r0 = bytes(A + i * stride);
    const r1 = r0 + width;
    const r2 = r1 + width;
    const r3 = r2 + width;
    const w0 = v128.load64_splat(bytes(y + i));
    const w1 = v128.load64_splat(bytes(y + i), 8);
    const w2 = v128.load64_splat(bytes(y + i), 16);
    const w3 = v128.load64_splat(bytes(y + i), 24);
    for (let j: usize = 0; j < width; j += 16) {
      const a = v128.load(r0 + j);
      const b = v128.load(r1 + j);
      const c = v128.load(r2 + j);
      const d = v128.load(r3 + j);
      const sum = f64x2.add(
        addProduct(f64x2.mul(a, w0), b, w1),
        addProduct(f64x2.mul(c, w2), d, w3),
      );
      v128.store(total + j, f64x2.add(v128.load(total + j), sum));
      const square = f64x2.add(
        addProduct(f64x2.mul(a, a), b, b),
        addProduct(f64x2.mul(c, c), d, d),
      );
      v128.store(squared + j, f64x2.add(v128.load(squared + j), square));
    }
  }
  for (; i < rows; i++) {
    const row = bytes(A + i * stride);
    addRun(total, load<f64>(bytes(y + i)), row, stride);
    for (let j: usize = 0; j < width; j += 16) {
      const a = v128.load(row + j);
      v128.store(squared + j, addProduct(v128.load(squared + j), a, a));
    }
  }
}
