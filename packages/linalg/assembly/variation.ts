import { addProduct, bytes, sumLanes } from "./lanes";

export function descendToward(
  x: i32,
  z: i32,
  KTy: i32,
  center: i32,
  length: i32,
  share: f64,
  tau: f64,
): void {
  const shares = f64x2.splat(share);
  const taus = f64x2.splat(tau);
  const damping = f64x2.splat(1 / (1 + tau));
  for (let i: usize = 0; i < bytes(length); i += 16) {
    const old = v128.load(bytes(z) + i);
    const mixed = addProduct(old, shares, f64x2.sub(v128.load(bytes(x) + i), old));
    const pull = f64x2.sub(v128.load(bytes(center) + i), v128.load(bytes(KTy) + i));
    v128.store(bytes(z) + i, mixed);
    v128.store(bytes(x) + i, f64x2.mul(damping, addProduct(mixed, taus, pull)));
  }
}

/** y + σ∇x at one sample, whose two differences share a register. */
function ascended(x: usize, right: usize, below: usize, y: usize, sigma: v128): v128 {
  const next = v128.load64_lane(x + below, v128.load64_zero(x + right), 1);
  return addProduct(v128.load(y), sigma, f64x2.sub(next, v128.load64_splat(x)));
}

function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

function squaresOf(a: v128, b: v128, c: v128): v128 {
  return addProduct(addProduct(f64x2.mul(a, a), b, b), c, c);
}

/** radius / max(reach, norm) for two pixels, from the squares of their differences. */
function intoBalls(a: v128, b: v128, radius: v128, reach: v128): v128 {
  const norms = f64x2.sqrt(f64x2.add(firsts(a, b), seconds(a, b)));
  return f64x2.div(radius, f64x2.pmax(norms, reach));
}

export function ascendRow(
  x: i32,
  y: i32,
  out: i32,
  width: i32,
  channels: i32,
  below: i32,
  sigma: f64,
  radius: f64,
  reach: f64,
  isIsotropic: bool,
): void {
  const sigmas = f64x2.splat(sigma);
  const radii = f64x2.splat(radius);
  const reaches = f64x2.splat(reach);
  const pixel = bytes(channels);
  const down = bytes(below);
  const last = bytes((width - 1) * channels);
  const X = bytes(x);
  const Y = bytes(y);
  const OUT = bytes(out);
  if (!isIsotropic) {
    const low = f64x2.neg(radii);
    for (let j: usize = 0; j < last + pixel; j += 8) {
      const a = ascended(X + j, j < last ? pixel : 0, down, Y + 2 * j, sigmas);
      v128.store(OUT + 2 * j, f64x2.pmin(f64x2.pmax(a, low), radii));
    }
    return;
  }
  let i: usize = 0;
  // Two pixels share the square root and the division, which take most of the time.
  // Grey and RGB keep the pair in registers; the last loop does the rest.
  for (; channels === 1 && i + 8 < last; i += 16) {
    const a = ascended(X + i, 8, down, Y + 2 * i, sigmas);
    const b = ascended(X + i + 8, 8, down, Y + 2 * i + 16, sigmas);
    const factors = intoBalls(f64x2.mul(a, a), f64x2.mul(b, b), radii, reaches);
    v128.store(OUT + 2 * i, f64x2.mul(a, firsts(factors, factors)));
    v128.store(OUT + 2 * i, f64x2.mul(b, seconds(factors, factors)), 16);
  }
  for (; channels === 3 && i + 24 < last; i += 48) {
    const at = X + i;
    const from = Y + 2 * i;
    const to = OUT + 2 * i;
    const a0 = ascended(at, 24, down, from, sigmas);
    const a1 = ascended(at + 8, 24, down, from + 16, sigmas);
    const a2 = ascended(at + 16, 24, down, from + 32, sigmas);
    const b0 = ascended(at + 24, 24, down, from + 48, sigmas);
    const b1 = ascended(at + 32, 24, down, from + 64, sigmas);
    const b2 = ascended(at + 40, 24, down, from + 80, sigmas);
    const factors = intoBalls(squaresOf(a0, a1, a2), squaresOf(b0, b1, b2), radii, reaches);
    const ofA = firsts(factors, factors);
    const ofB = seconds(factors, factors);
    v128.store(to, f64x2.mul(a0, ofA));
    v128.store(to, f64x2.mul(a1, ofA), 16);
    v128.store(to, f64x2.mul(a2, ofA), 32);
    v128.store(to, f64x2.mul(b0, ofB), 48);
    v128.store(to, f64x2.mul(b1, ofB), 64);
    v128.store(to, f64x2.mul(b2, ofB), 80);
  }
  for (; i <= last; i += 2 * pixel) {
    // The last pixel is its own neighbour, and its own partner if it has none.
    const step = i < last ? pixel : 0;
    const nextStep = i + step < last ? pixel : 0;
    let squaresOfA = f64x2.splat(0);
    let squaresOfB = squaresOfA;
    for (let j = i; j < i + pixel; j += 8) {
      const a = ascended(X + j, step, down, Y + 2 * j, sigmas);
      const b = ascended(X + j + step, nextStep, down, Y + 2 * (j + step), sigmas);
      v128.store(OUT + 2 * j, a);
      v128.store(OUT + 2 * (j + step), b);
      squaresOfA = addProduct(squaresOfA, a, a);
      squaresOfB = addProduct(squaresOfB, b, b);
    }
    const factors = intoBalls(squaresOfA, squaresOfB, radii, reaches);
    for (let k = OUT + 2 * i; k < OUT + 2 * (i + pixel); k += 16) {
      const b = v128.load(k + 2 * step);
      v128.store(k, f64x2.mul(v128.load(k), firsts(factors, factors)));
      v128.store(k + 2 * step, f64x2.mul(b, seconds(factors, factors)));
    }
  }
}

export function divergeAndCompare(
  y: i32,
  oldY: i32,
  KTy: i32,
  oldKTy: i32,
  length: i32,
  right: i32,
  below: i32,
  sums: i32,
): void {
  let moved = f64x2.splat(0);
  let response = moved;
  const left = bytes(y - 2 * right);
  const above = bytes(y - 2 * below);
  for (let i: usize = 0; i < bytes(length); i += 16) {
    const k = i << 1;
    const a = v128.load(bytes(y) + k);
    const b = v128.load(bytes(y) + k, 16);
    const fromLeft = firsts(v128.load(left + k), v128.load(left + k, 16));
    const fromAbove = seconds(v128.load(above + k), v128.load(above + k, 16));
    const product = f64x2.add(
      f64x2.sub(fromLeft, firsts(a, b)),
      f64x2.sub(fromAbove, seconds(a, b)),
    );
    v128.store(bytes(KTy) + i, product);
    const change = f64x2.sub(product, v128.load(bytes(oldKTy) + i));
    const moveOfA = f64x2.sub(a, v128.load(bytes(oldY) + k));
    const moveOfB = f64x2.sub(b, v128.load(bytes(oldY) + k, 16));
    moved = f64x2.add(moved, addProduct(f64x2.mul(moveOfA, moveOfA), moveOfB, moveOfB));
    response = addProduct(response, change, change);
  }
  store<f64>(bytes(sums), load<f64>(bytes(sums)) + sumLanes(moved));
  store<f64>(bytes(sums), load<f64>(bytes(sums), 8) + sumLanes(response), 8);
}
