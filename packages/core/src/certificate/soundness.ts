import type { LinearOperator } from "@grpda/linalg";
import { maxAbs, norm } from "@grpda/linalg/internal";
import { conjugate } from "@grpda/prox";
import { blocksOf, largestInBlocks } from "../problem/blocks.js";
import type { DataScale } from "../problem/data-scale.js";
import { projectOntoDomain, reachesNoBound } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Tolerances } from "./certificate.js";
import { leastAngle } from "./parallel-lines.js";
import { forcedRounding, noiseOf, plainSize, ROUNDING, termSizes } from "./rounding.js";
import { MISSES, RUNAWAY, SHORT_ROWS } from "./thresholds.js";

// The last tests of a point that has passed all others. They ask whether rounding excused too much.

/**
 * "lost" if the point stands so far out that its objective or its constraints mean nothing.
 * "suspect" if its rounding is more than the tolerance, and a point nearer in may have less.
 */
export type Drift = "lost" | "suspect" | undefined;

export function driftOf(
  saddle: Saddle,
  scale: DataScale,
  point: Point,
  objective: number,
  { tolerance, absoluteTolerance }: Tolerances,
): Drift {
  if (tolerance === 0 || scale.isExtreme) return undefined;
  if (reachesNoBound(saddle.g, point.x) || reachesNoBound(conjugate(saddle.fConjugate), point.Kx))
    return "lost";
  const wanted = absoluteTolerance + tolerance * Math.abs(objective);
  return driftByNoise(saddle, scale, point, objective, wanted);
}

/** Along a flat direction, x can grow until its last digit moves the objective, although y is 0. */
function driftByNoise(
  saddle: Saddle,
  scale: DataScale,
  point: Point,
  objective: number,
  wanted: number,
): Drift {
  const { K, g } = saddle;
  const { x, y } = point;
  const size = Math.abs(objective);
  if (Number.EPSILON * scale.gain * norm(x) * Math.max(norm(y), scale.y) <= wanted)
    return undefined;
  // An ulp of every term is several times what sums lose.
  const noise = noiseOf(saddle, point, Number.EPSILON).objective;
  if (noise <= 8 * wanted) return undefined;
  // A singular Q cancels within g. No perfect fit has a value below zero.
  const isFlat = objective < 0 && noise > size / RUNAWAY.cancellation && g.decompose?.(x.length).Q;
  if (isFlat && noise > forcedRounding(saddle, y)) return "lost";
  const cancellation = unforcedCancellation(saddle, point);
  if (cancellation <= RUNAWAY.cancellation) return undefined;
  // Only nearly parallel columns can need so large an x.
  const isExtreme = cancellation > 100 * RUNAWAY.cancellation && cancellation < Infinity;
  if (isExtreme && leastAngle(K.columns, K.rows, K.applyAdjoint.bind(K)) === 1) return "lost";
  if (noise <= forcedRounding(saddle, y)) return "suspect";
  const isZero = size <= noiseOf(saddle, point, ROUNDING).objective;
  return isZero && noise <= RUNAWAY.perfectFit * (plainSize(saddle) || Infinity)
    ? "suspect"
    : "lost";
}

/** The largest terms of the sums that cancel, over the most that their values or any bound near them demand. */
function unforcedCancellation({ K, g, fConjugate }: Saddle, { x, Kx }: Point): number {
  const terms = termSizes(K, "x", x);
  const cancelling = terms.map((size, i) =>
    size > RUNAWAY.cancellation * Math.abs(Kx[i]) ? size : 0,
  );
  let isNear = cancelling.map(Math.sign);
  for (let hop = 0; hop < RUNAWAY.hops; hop++)
    isNear = termSizes(K, "x", termSizes(K, "y", isNear).map(Math.sign)).map(Math.sign);
  const ofG = termSizes(K, "x", projectOntoDomain(g, new Float64Array(K.columns)));
  const ofF = projectOntoDomain(conjugate(fConjugate), new Float64Array(K.rows));
  const demanded = ofF.map((bound, i) =>
    Math.max(
      isNear[i] * Math.abs(bound),
      isNear[i] * ofG[i],
      Math.abs(Kx[i]) > ROUNDING * terms[i] ? Math.sign(cancelling[i]) * Math.abs(Kx[i]) : 0,
    ),
  );
  return maxAbs(cancelling) / maxAbs(demanded) || 0;
}

/**
 * Whether a constraint is missed by far more than the rounding of its own value, and by much of the
 * width of a curved set; or by a share of a bound that no multiplier presses on, for which the gap is blind.
 */
export function missesDespiteRounding({ K, fConjugate }: Saddle, { y, Kx }: Point): boolean {
  const f = conjugate(fConjugate);
  if (f.value(Kx) < Infinity) return false;
  const blocks = blocksOf(fConjugate, K.rows);
  const nearest = projectOntoDomain(f, Kx);
  const misses = largestInBlocks(
    blocks,
    nearest.map((entry, i) => Math.abs(entry - Kx[i])),
  );
  const values = largestInBlocks(blocks, nearest.map(Math.abs));
  const inward = nearest.map((entry, i) => entry + (entry - Kx[i]) / MISSES.ofWidth);
  return projectOntoDomain(f, inward).some((entry, i) => {
    if (!(values[i] > 0 && misses[i] > RUNAWAY.cancellation * ROUNDING * values[i])) return false;
    if (f.linearPieces?.(i)) return y[i] === 0 && misses[i] > MISSES.ofBound * values[i];
    return Math.abs(entry - inward[i]) > misses[i] / MISSES.ofWidth / 10;
  });
}

/** Whether short rows are missed by more than their sums can round, which is less than long ones can. */
export function missesShortRows({ K, fConjugate }: Saddle, { x, Kx }: Point): boolean {
  if (K.columns > SHORT_ROWS.columns) return false;
  const f = conjugate(fConjugate);
  const nearest = projectOntoDomain(f, Kx);
  // The projection onto anything but a box has rounding of its own.
  const misses = nearest.map((entry, i) =>
    entry !== Kx[i] && f.linearPieces?.(i) ? Math.abs(entry - Kx[i]) : 0,
  );
  return exceedsShortRounding(misses, x, (v, out) => K.apply(v, out));
}

/** The same, from the miss of each row and the product with their matrix. */
export function exceedsShortRounding(
  misses: Float64Array,
  x: Float64Array,
  apply: LinearOperator["apply"],
): boolean {
  if (x.length > SHORT_ROWS.columns || maxAbs(misses) === 0) return false;
  const columns = Array.from(x, (_, j) => {
    const column = new Float64Array(misses.length);
    apply(new Float64Array(x.length).fill(1, j, j + 1), column);
    return column.map(Math.abs);
  });
  const sizes = x.map(Math.abs);
  const neighbours = columns.map((column) =>
    maxAbs(sizes.filter((_, k) => columns[k].some((entry, i) => entry > 0 && column[i] > 0))),
  );
  const terms = (i: number, of: ArrayLike<number>): number =>
    columns.reduce((sum, column, j) => sum + column[i] * of[j], 0);
  const exceeds = (share: number, i: number): boolean =>
    misses[i] > 0 && misses[i] > share * terms(i, sizes);
  // Small variables take a share of the rounding of large neighbours, as in a balanced transport plan.
  if (misses.some((_, i) => exceeds(ROUNDING, i) && terms(i, neighbours) < 8 * terms(i, sizes)))
    return true;
  // Between nearly parallel rows, a few ulps are a wide gap. A row whose terms die away misses by more.
  const isSlight = (i: number): boolean => exceeds(SHORT_ROWS.rounding, i) && !exceeds(1e-6, i);
  return misses.some((_, i) => isSlight(i)) && leastAngle(misses.length, x.length, apply) < 1;
}
