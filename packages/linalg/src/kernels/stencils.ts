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
    for (let i = from | 0, k = from << 1; i < to; i = (i + 1) | 0, k = (k + 2) | 0) {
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
    for (let i = from | 0, k = from << 1; i < to; i = (i + 1) | 0, k = (k + 2) | 0) {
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
