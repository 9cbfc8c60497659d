// exp(x) is a table's entry times a short series. That is good to a few ulps, at a third of the price
// of Math.exp, which V8 calls out of line.
// The table has 32 steps a unit, from −32 to 32. Those are written out: a bundler turns a constant
// into a variable, which doubles the price.

/** exp(x) and exp(x) − 1 in turn, at each step. */
const table = /* @__PURE__ */ Float64Array.from({ length: 4098 }, (_, k) =>
  (k % 2 ? Math.expm1 : Math.exp)((k >> 1) / 32 - 32),
);

/** exp(r) − 1, for |r| up to half a step. */
function series(r: number): number {
  const square = r * r;
  const tail = 1 / 24 + r * (1 / 120) + square * (1 / 720 + r * (1 / 5040));
  return r + square * (1 / 2 + r * (1 / 6) + square * tail);
}

export function exp(x: number): number {
  if (!(Math.abs(x) < 32)) return Math.exp(x);
  const k = (x * 32 + 1024.5) | 0;
  const near = table[2 * k];
  return near + near * series(x - (k / 32 - 32));
}

export function expm1(x: number): number {
  if (!(Math.abs(x) < 32)) return Math.expm1(x);
  const k = (x * 32 + 1024.5) | 0;
  return table[2 * k + 1] + table[2 * k] * series(x - (k / 32 - 32));
}

/** Beyond the exponential of this, 1 + odds is the odds to rounding. */
export const LONG_ODDS = 40;

/** Σ wᵢ·log(1 + oddsᵢ), for odds up to a thousand times exp(LONG_ODDS). */
export function sumOfLogs(odds: Float64Array, w: Float64Array): number {
  let total = 0;
  for (let i = 0; i < w.length; ) {
    // Π(1 + odds) − 1 over a run of rows of one weight, which so takes one logarithm.
    const weight = w[i];
    let product = 0;
    for (; i < w.length && w[i] === weight && product < 1e280; i++)
      product = odds[i] + product * (1 + odds[i]);
    total += weight * Math.log1p(product);
  }
  return total;
}
