import { addProduct, bytes } from "./lanes";
import { addTwoRuns, dotRuns } from "./runs";

export function solveUpper(R: i32, stride: i32, size: i32, v: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    const diagonal = bytes(R + i * stride + i);
    const known = dotRuns(diagonal + 8, bytes(v + i + 1), size - i - 1);
    store<f64>(bytes(v + i), (load<f64>(bytes(v + i)) - known) / load<f64>(diagonal));
  }
}

export function solveUpperTransposed(R: i32, stride: i32, size: i32, V: i32, count: i32): void {
  for (let i = 0; i < size; i += 2) {
    const upper = bytes(R + i * stride + i);
    const lower = upper + bytes(stride + 1);
    // The two rows come from memory once, and serve every right side from the cache.
    for (let c = 0; c < count; c++) {
      const at = bytes(V + c * stride + i);
      const first = load<f64>(at) / load<f64>(upper);
      store<f64>(at, first);
      if (i + 1 === size) continue;
      const second = (load<f64>(at, 8) - first * load<f64>(upper, 8)) / load<f64>(lower);
      store<f64>(at, second, 8);
      addTwoRuns(at + 16, -first, upper + 16, -second, lower + 8, size - i - 2);
    }
  }
}

export function dropColumn(R: i32, stride: i32, size: i32, column: i32, z: i32): void {
  const moved = bytes(size - column - 1);
  for (let i = 0; i <= column; i++) {
    const gap = bytes(R + i * stride + column);
    memory.copy(gap, gap + 8, moved);
  }
  for (let i = column; i < size - 1; i++) {
    // Row i has moved left already, and row i + 1 does as it is rotated.
    const upper = bytes(R + i * stride + i);
    const lower = upper + bytes(stride);
    const a = load<f64>(upper);
    const b = load<f64>(lower, 8);
    const radius = sqrt(a * a + b * b);
    const at = bytes(z + i);
    const former = load<f64>(at);
    store<f64>(at, (a * former + b * load<f64>(at, 8)) / radius);
    store<f64>(at, (a * load<f64>(at, 8) - b * former) / radius, 8);
    const cosine = f64x2.splat(a / radius);
    const sine = f64x2.splat(b / radius);
    const negatedSine = f64x2.neg(sine);
    // An odd run spills into the column that has just been vacated.
    for (let j: usize = 0, end = bytes(size - 1 - i); j < end; j += 16) {
      const top = v128.load(upper + j);
      const bottom = v128.load(lower + j, 8);
      v128.store(upper + j, addProduct(f64x2.mul(cosine, top), sine, bottom));
      v128.store(lower + j, addProduct(f64x2.mul(cosine, bottom), negatedSine, top));
    }
  }
}
