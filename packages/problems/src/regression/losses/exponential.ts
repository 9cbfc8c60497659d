// exp(x) is a table's entry times a short series. That is good to a few ulps, at a third of the price
// of Math.exp, which V8 calls out of line.
const STEPS = 32;
const REACH = 32;
const ORIGIN = STEPS * REACH;

/** exp(x) and exp(x) − 1 in turn, at each step. It is filled at its first use. */
const table = /* @__PURE__ */ new Float64Array(4 * ORIGIN + 2);

function fillTable(): void {
  for (let k = 0; k <= 2 * ORIGIN; k++) {
    table[2 * k] = Math.exp((k - ORIGIN) / STEPS);
    table[2 * k + 1] = Math.expm1((k - ORIGIN) / STEPS);
  }
}

/** exp(r) − 1, for |r| up to half a step. */
function series(r: number): number {
  const square = r * r;
  const tail = 1 / 24 + r * (1 / 120) + square * (1 / 720 + r * (1 / 5040));
  return r + square * (1 / 2 + r * (1 / 6) + square * tail);
}

export function exp(x: number): number {
  if (!(Math.abs(x) < REACH)) return Math.exp(x);
  if (table[0] === 0) fillTable();
  const k = (x * STEPS + (ORIGIN + 0.5)) | 0;
  return table[2 * k] + table[2 * k] * series(x - (k - ORIGIN) / STEPS);
}

export function expm1(x: number): number {
  if (!(Math.abs(x) < REACH)) return Math.expm1(x);
  if (table[0] === 0) fillTable();
  const k = (x * STEPS + (ORIGIN + 0.5)) | 0;
  return table[2 * k + 1] + table[2 * k] * series(x - (k - ORIGIN) / STEPS);
}
