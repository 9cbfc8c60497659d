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
import { forcedRounding, noiseOf, objectiveNearOrigin, ROUNDING, termSizes } from "./rounding.js";
import { MISSES, RUNAWAY, SHORT_ROWS } from "./thresholds.js";

// The last tests of a point that has passed all others. They ask whether rounding excused too much.

/**
 * How far x has drifted along a flat direction. It is "lost" if rounding leaves its
 * objective or its constraints no meaning. It is "suspect" if the rounding exceeds the
 * tolerance, and a smaller x may have less.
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

/** Along a flat direction x can grow until its last digit moves the objective, even if y is 0. */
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
  // One ulp in every term is several times what a sum really loses, hence the 8.
  const noise = noiseOf(saddle, point, Number.EPSILON).objective;
  if (noise <= 8 * wanted) return undefined;
  // With a singular Q the cancellation is inside g. A negative objective rules out a perfect fit.
  const isFlat = objective < 0 && noise > size / RUNAWAY.cancellation && g.decompose?.(x.length).Q;
  if (isFlat && noise > forcedRounding(saddle, y)) return "lost";
  const cancellation = unforcedCancellation(saddle, point);
  if (cancellation <= RUNAWAY.cancellation) return undefined;
  // Only nearly parallel columns can need so large an x.
  const isExtreme = cancellation > 100 * RUNAWAY.cancellation && cancellation < Infinity;
  if (isExtreme && leastAngle(K.columns, K.rows, K.applyAdjoint.bind(K)) === 1) return "lost";
  if (noise <= forcedRounding(saddle, y)) return "suspect";
  const isZero = size <= noiseOf(saddle, point, ROUNDING).objective;
  return isZero && noise <= RUNAWAY.perfectFit * (objectiveNearOrigin(saddle) || Infinity)
    ? "suspect"
    : "lost";
}

/**
 * How much more the rows of Kx cancel than the data require: the largest terms of a row that
 * cancels, over the largest value of such a row or bound of a row linked to it.
 */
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
 * Whether a miss that passed as rounding of Kx's terms is too large for the constraint itself. It
 * must be far above the rounding of the bound, and either a share of a curved set's width, or a
 * share of a bound whose multiplier is 0, which the gap cannot see.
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

/** With few columns, whether a row is missed by more than so short a sum can round. */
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
  // Small variables inherit the rounding of large ones in the same rows, as in a transport plan. So
  // a row counts only if its variables have no much larger neighbours.
  if (misses.some((_, i) => exceeds(ROUNDING, i) && terms(i, neighbours) < 8 * terms(i, sizes)))
    return true;
  // Between nearly parallel rows, even a few ulps move x far. Misses above 1e-6 are left out: they
  // belong to rows whose terms tend to zero.
  const isSlight = (i: number): boolean => exceeds(SHORT_ROWS.rounding, i) && !exceeds(1e-6, i);
  return misses.some((_, i) => isSlight(i)) && leastAngle(misses.length, x.length, apply) < 1;
}
