import { addScaled, type Entries } from "@grpda/linalg/internal";
import type { Graph } from "../graph/graph.js";
import type { GraphPoint } from "../graph/graph-form.js";

/** 2²⁷ + 1, which splits a double into two halves whose products are exact (Dekker). */
const SPLITTER = 134217729;

/** The sum of the absolute terms of each entry of the residual of `GraphSystem`. */
export function residualTermSizes(
  { K, P, form }: Graph,
  { w, s }: GraphPoint,
  y: Float64Array,
  slopeWeight: 0 | 1,
  out: Float64Array,
): void {
  const { columns, rows, starts, indices, values } = K;
  const { slope, curvature } = form;
  for (let j = 0; j < columns; j++) {
    out[j] = slopeWeight * Math.abs(slope[j]) + Math.abs(s[j]) + Math.abs(curvature[j] * w[j]);
  }
  for (let i = 0, k = 0; i < rows; i++) {
    const j = columns + i;
    const multiplier = Math.abs(y[i]);
    let size = Math.abs(w[j]);
    for (const end = starts[i + 1]; k < end; k++) {
      const entry = Math.abs(values[k]);
      size += entry * Math.abs(w[indices[k]]);
      out[indices[k]] += entry * multiplier;
    }
    out[j] = size;
  }
  for (let j = 0, k = 0; P && j < columns; j++) {
    for (; k < P.starts[j + 1]; k++) out[j] += Math.abs(P.values[k] * w[P.indices[k]]);
  }
}

/**
 * The residual of `GraphSystem` in twice the working precision. Refinement with it ends at the
 * double nearest to the solution, such as 8 rather than 7.999999999999999.
 */
export function exactResidual(
  { K, P, form }: Graph,
  { w, s }: GraphPoint,
  y: Float64Array,
  out: Float64Array,
): void {
  const { columns } = K;
  const errors = new Float64Array(out.length);
  out.set(w);
  for (let j = 0; j < columns; j++) {
    out[j] = -form.slope[j];
    subtract(out, errors, j, 1, s[j]);
    if (form.curvature[j] !== 0) subtract(out, errors, j, form.curvature[j], w[j]);
  }
  subtractProduct(out, errors, columns, K, w);
  subtractAdjoint(out, errors, K, y);
  if (P) subtractProduct(out, errors, 0, P, w);
  addScaled(out, out, 1, errors);
}

/** constant + c·x + ½xᵀQx in twice the working precision, which keeps the digits that an offset in x cancels. */
export function exactQuadratic(
  constant: number,
  c: Float64Array,
  Q: Entries,
  x: Float64Array,
): number {
  const [slopes, errors] = [c.map((cost) => -2 * cost), new Float64Array(c.length)];
  subtractProduct(slopes, errors, 0, Q, x);
  const [total, error] = [Float64Array.of(constant), Float64Array.of(0)];
  for (let j = 0; j < c.length; j++) {
    subtract(total, error, 0, slopes[j], x[j] / 2);
    error[0] -= (errors[j] * x[j]) / 2;
  }
  return total[0] + error[0];
}

/** Takes Av from the entries of `out` that start at `first`. */
function subtractProduct(
  out: Float64Array,
  errors: Float64Array,
  first: number,
  { rows, starts, indices, values }: Entries,
  v: Float64Array,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = starts[i + 1]; k < end; k++) {
      if (v[indices[k]] !== 0) subtract(out, errors, first + i, values[k], v[indices[k]]);
    }
  }
}

function subtractAdjoint(
  out: Float64Array,
  errors: Float64Array,
  { rows, starts, indices, values }: Entries,
  y: Float64Array,
): void {
  for (let i = 0; i < rows; i++) {
    if (y[i] === 0) continue;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++)
      subtract(out, errors, indices[k], values[k], y[i]);
  }
}

/** out[j] −= a·b, with what that rounds away kept in `errors`. */
function subtract(out: Float64Array, errors: Float64Array, j: number, a: number, b: number): void {
  const product = -a * b;
  const aSplit = SPLITTER * a;
  const bSplit = SPLITTER * b;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  const lost = aHigh * bHigh + product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  const total = out[j] + product;
  const taken = total - out[j];
  errors[j] += out[j] - (total - taken) + (product - taken) - lost;
  out[j] = total;
}
