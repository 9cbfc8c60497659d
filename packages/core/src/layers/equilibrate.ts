import type { Saddle } from "../problem/saddle.js";
import { Scaling } from "./scaling.js";

const PASSES = 4;
/** Norms that are all within this factor of one another are left alone. */
const EVEN_ENOUGH = 4;

/**
 * A scaling that evens out the norms of K's columns if g is separable, and of its rows if f* is.
 * A strongly convex f* already sets the metric of its rows, which scaling would only spoil.
 */
export function equilibrate(saddle: Saddle): Scaling | undefined {
  const { K, g, fConjugate } = saddle;
  const columnNorms = g.separableProx && K.columnNorms?.bind(K);
  const rowNorms = fConjugate.separableProx && !fConjugate.strongConvexity && K.rowNorms?.bind(K);
  let R: Float64Array | undefined;
  let C: Float64Array | undefined;
  for (let pass = 0; pass < (columnNorms && rowNorms ? PASSES : 1); pass++) {
    if (columnNorms) C = evenOut(columnNorms(R));
    if (rowNorms) R = evenOut(rowNorms(C));
  }
  return R || C ? new Scaling(saddle, R, C) : undefined;
}

/** Factors that bring norms to their geometric mean. Powers of two, so that scaling is exact. */
function evenOut(norms: Float64Array): Float64Array | undefined {
  const logs = norms.map(Math.log2);
  let [count, total, low, high] = [0, 0, Infinity, -Infinity];
  for (const log of logs) {
    if (!Number.isFinite(log)) continue;
    count++;
    total += log;
    low = Math.min(low, log);
    high = Math.max(high, log);
  }
  if (high - low <= Math.log2(EVEN_ENOUGH)) return undefined;
  return logs.map((log) => (Number.isFinite(log) ? 2 ** Math.round(total / count - log) : 1));
}
