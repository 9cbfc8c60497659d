import type { LinearOperator } from "@grpda/linalg";
import { fillRandom, multiplyEach, norm } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { type Blocks, blocksOf } from "./blocks.js";

/** With so many probes, two estimates in three are within 25% of the norm. */
const PROBES = 8;

/**
 * The norms of the rows of K·diag(scale) for the side "y", and of the columns of diag(scale)·K for
 * "x", as a new vector. If K does not know them, they are estimated from products with random vectors.
 */
export function lineNorms(K: LinearOperator, side: "x" | "y", scale?: Float64Array): Float64Array {
  const known = side === "y" ? K.rowNorms?.(scale) : K.columnNorms?.(scale);
  if (known) return Float64Array.from(known);
  const probe = new Float64Array(side === "y" ? K.columns : K.rows);
  const image = new Float64Array(side === "y" ? K.rows : K.columns);
  const squares = image.slice();
  let unit = 0;
  for (let k = 0; k < PROBES; k++) {
    // Uniform entries. With random signs, one row of differences in 256
    // would cancel in every probe.
    fillRandom(probe, 100 + k);
    if (scale) multiplyEach(probe, probe, scale);
    if (side === "y") K.apply(probe, image);
    else K.applyAdjoint(probe, image);
    unit ||= norm(image) || 1;
    for (let i = 0; i < image.length; i++) squares[i] += (image[i] / unit) * (image[i] / unit);
  }
  // An entry of a probe has the variance 1/3.
  return squares.map((total) => unit * Math.sqrt((3 * total) / PROBES));
}

/** The blocks of h, unless it ties all its coordinates together. */
export function severalBlocks(h: ConvexFunction, length: number): Blocks | undefined {
  return h.separableProx || h.blockProx ? blocksOf(h, length) : undefined;
}

/** Gives each coordinate the root mean square of its block. */
export function rootMeanSquares({ starts, ends }: Blocks, v: Float64Array): Float64Array {
  for (let b = 0; b < starts.length; b++) {
    const [start, end] = [starts[b], ends[b]];
    let unit = 0;
    let squares = 0;
    for (let j = start; j < end; j++) unit = Math.max(unit, v[j]);
    if (unit === 0) continue;
    for (let j = start; j < end; j++) squares += (v[j] / unit) * (v[j] / unit);
    v.fill(unit * Math.sqrt(squares / (end - start)), start, end);
  }
  return v;
}
