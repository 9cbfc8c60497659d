// The inner loops of the gradient, one for each number of dimensions. They work on the caller's
// vectors, as copying to kernel memory would cost more than the arithmetic. `| 0` spares an
// overflow check on each index.

/** Works on the samples from `from` up to `to`, whose neighbours lie at the three offsets. */
type Stencil = (
  input: Float64Array,
  out: Float64Array,
  from: number,
  to: number,
  right: number,
  below: number,
  behind: number,
) => void;

/** out ← ∇u */
export const DIFFERENCES: readonly Stencil[] = [
  (u, out, from, to, right) => {
    for (let i = from; i < to; i++) out[i] = u[(i + right) | 0] - u[i];
  },
  (u, out, from, to, right, below) => {
    const rest = right === 1 ? grayDifferences(u, out, from, to, below) : from;
    for (let i = rest, k = rest << 1; i < to; i++, k = (k + 2) | 0) {
      const here = u[i];
      out[k] = u[(i + right) | 0] - here;
      out[(k + 1) | 0] = u[(i + below) | 0] - here;
    }
  },
  (u, out, from, to, right, below, behind) => {
    for (let i = from, k = 3 * from; i < to; i++, k = (k + 3) | 0) {
      const here = u[i];
      out[k] = u[(i + right) | 0] - here;
      out[(k + 1) | 0] = u[(i + below) | 0] - here;
      out[(k + 2) | 0] = u[(i + behind) | 0] - here;
    }
  },
];

/** out ← ∇ᵀy = −div y, away from every edge. */
export const DIVERGENCES: readonly Stencil[] = [
  (y, out, from, to, right) => {
    for (let i = from; i < to; i++) out[i] = y[(i - right) | 0] - y[i];
  },
  (y, out, from, to, right, below) => {
    const left = (2 * right) | 0;
    const above = (2 * below - 1) | 0;
    const rest = right === 1 ? grayDivergence(y, out, from, to, above) : from;
    for (let i = rest, k = rest << 1; i < to; i++, k = (k + 2) | 0) {
      out[i] = y[(k - left) | 0] - y[k] + (y[(k - above) | 0] - y[(k + 1) | 0]);
    }
  },
  (y, out, from, to, right, below, behind) => {
    const left = 3 * right;
    const above = 3 * below - 1;
    const before = 3 * behind - 2;
    for (let i = from, k = 3 * from; i < to; i++, k = (k + 3) | 0) {
      const inSlice = y[(k - left) | 0] - y[k] + (y[(k - above) | 0] - y[(k + 1) | 0]);
      out[i] = inSlice + (y[(k - before) | 0] - y[(k + 2) | 0]);
    }
  },
];

// With one channel, neighbours share their loads. Four pixels a turn then take 0.6 of the time.
// Both functions return where they stopped.

function grayDifferences(
  u: Float64Array,
  out: Float64Array,
  from: number,
  to: number,
  below: number,
): number {
  let i = from | 0;
  let u0 = u[i];
  for (const last = (to - 4) | 0; i <= last; i = (i + 4) | 0) {
    const k = i << 1;
    const j = (i + below) | 0;
    const u1 = u[(i + 1) | 0];
    const u2 = u[(i + 2) | 0];
    const u3 = u[(i + 3) | 0];
    const u4 = u[(i + 4) | 0];
    out[k] = u1 - u0;
    out[(k + 1) | 0] = u[j] - u0;
    out[(k + 2) | 0] = u2 - u1;
    out[(k + 3) | 0] = u[(j + 1) | 0] - u1;
    out[(k + 4) | 0] = u3 - u2;
    out[(k + 5) | 0] = u[(j + 2) | 0] - u2;
    out[(k + 6) | 0] = u4 - u3;
    out[(k + 7) | 0] = u[(j + 3) | 0] - u3;
    u0 = u4;
  }
  return i;
}

function grayDivergence(
  y: Float64Array,
  out: Float64Array,
  from: number,
  to: number,
  above: number,
): number {
  let i = from | 0;
  let y0 = y[2 * i - 2];
  for (const last = (to - 4) | 0; i <= last; i = (i + 4) | 0) {
    const k = i << 1;
    const j = (k - above) | 0;
    const y1 = y[k];
    const y2 = y[(k + 2) | 0];
    const y3 = y[(k + 4) | 0];
    const y4 = y[(k + 6) | 0];
    out[i] = y0 - y1 + (y[j] - y[(k + 1) | 0]);
    out[(i + 1) | 0] = y1 - y2 + (y[(j + 2) | 0] - y[(k + 3) | 0]);
    out[(i + 2) | 0] = y2 - y3 + (y[(j + 4) | 0] - y[(k + 5) | 0]);
    out[(i + 3) | 0] = y3 - y4 + (y[(j + 6) | 0] - y[(k + 7) | 0]);
    y0 = y4;
  }
  return i;
}
