import { totalVariation1d } from "@grpda/prox";
import { averageInBlocks, type Blocks } from "../problem/blocks.js";
import { lineNorms, rootMeanSquares, severalBlocks } from "../problem/line-norms.js";
import { type Saddle, termsOf } from "../problem/saddle.js";
import { EQUILIBRATION } from "../tuning/iteration.js";
import { Scaling } from "./scaling.js";

/**
 * A scaling that evens out the norms of K's rows and columns, as far as the functions allow: the
 * coordinates of a block share one factor. So a factor that is moved between a term's K and its f
 * is taken out again.
 */
export function equilibrate(saddle: Saddle): Scaling | undefined {
  const { K, g, fConjugate } = saddle;
  const columns = severalBlocks(g, K.columns);
  // Where f* is strongly convex, it is the curvatures of the rows that should be even, not their norms.
  const rows = fConjugate.strongConvexity ? undefined : severalBlocks(fConjugate, K.rows);
  let R = fConjugate.strongConvexity ? evenCurvature(saddle) : undefined;
  let C: Float64Array | undefined;
  for (let pass = 0; pass < EQUILIBRATION.passes; pass++) {
    if (rows) R = evenOut(logNorms(lineNorms(K, "y", C), rows, !K.rowNorms));
    if (columns) C = evenOut(logNorms(lineNorms(K, "x", R), columns, !K.columnNorms));
    if (!rows || !C) break;
  }
  return R || C ? new Scaling(saddle, R, C) : undefined;
}

/** Factors that give every term of f*, and every row of a weighted square, the same curvature. */
function evenCurvature(saddle: Saddle): Float64Array | undefined {
  const logs = new Float64Array(saddle.K.rows);
  for (const { start, rows, fConjugate } of termsOf(saddle)) {
    const least = fConjugate.strongConvexity ?? 0;
    const each = fConjugate.separableProx && fConjugate.decompose?.(rows).curvature;
    for (let i = 0; i < rows; i++) logs[start + i] = Math.log2(Math.max(each?.[i] ?? 0, least)) / 2;
  }
  return evenOut(logs);
}

/** The logarithm of each block's root mean square norm. Estimated norms are denoised by total variation. */
function logNorms(norms: Float64Array, blocks: Blocks, isEstimated: boolean): Float64Array {
  const logs = rootMeanSquares(blocks, norms).map(Math.log2);
  if (!isEstimated) return logs;
  const known = logs.filter(Number.isFinite);
  if (known.length > 1) totalVariation1d().prox(known, EQUILIBRATION.smoothing, known);
  let next = 0;
  const pooled = logs.map((log) => (Number.isFinite(log) ? known[next++] : log));
  return averageInBlocks(blocks, pooled);
}

/** Factors that bring sizes to their median. Powers of two, so that scaling is exact. */
function evenOut(logs: Float64Array): Float64Array | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const log of logs) {
    if (!Number.isFinite(log)) continue;
    low = Math.min(low, log);
    high = Math.max(high, log);
  }
  if (high - low <= Math.log2(EQUILIBRATION.evenEnough)) return undefined;
  const sorted = logs.filter(Number.isFinite).sort();
  const median = sorted[sorted.length >> 1];
  return logs.map((log) => (Number.isFinite(log) ? 2 ** Math.round(median - log) : 1));
}
