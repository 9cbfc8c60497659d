import type { SolveOptions } from "@grpda/core";
import { Certificate, DEFAULT_MAX_ITERATIONS } from "@grpda/core/internal";
import { addedWork, NO_WORK } from "../counters.js";
import { bracketOfWhole, type LocalProblem, solveEach } from "./local-problem.js";
import { type Solution, setGap, solveModel } from "./model.js";
import { tilesOf } from "./windows.js";

/** Above this a picture solved whole takes more than about a gigabyte. */
const MOST_WHOLE_SAMPLES = 2 ** 22;
/** The vectors of a tile of this side stay in the last-level cache. */
const SIDE = 288;
/** The tiles' share of the tolerance. The rest is left for the seams. */
const TILE_SHARE = 0.8;

/**
 * Solves overlapping tiles one by one, blends them, and takes the duality gap of the whole picture.
 * A blend of dual points is in the dual's domain, which is convex. Where the seams spoil the gap it
 * starts again from there with larger tiles and margins, in the end with the whole picture.
 */
export function solveInTiles(
  problem: LocalProblem,
  options: SolveOptions,
  tile: number | undefined,
): Solution {
  const { picture, reach, preset } = problem;
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const { tolerance = preset.tolerance, absoluteTolerance = 0 } = options;
  const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit = Infinity } = options;
  let margin = marginFor(reach);
  let side = firstSide(problem, options, tile);
  let pair: { x?: Float64Array; y?: ArrayLike<number> } = { x: problem.start, y: options.y0 };
  let work = NO_WORK;
  for (; ; side *= 2, margin *= 3) {
    const left = {
      ...options,
      y0: pair.y,
      maxIterations: maxIterations - work.iterations,
      timeLimit: Math.max(timeLimit - seconds(), 0),
    };
    const tiles = tilesOf(picture.grid, side);
    if (tiles.length === 1) {
      const solution = solveModel(problem.modelOn(picture, pair.x, tiles[0]), left, preset);
      const total = { ...addedWork(work, solution.summary), seconds: seconds() };
      return { ...solution, summary: { ...solution.summary, ...total } };
    }
    const tolerances = {
      tolerance: TILE_SHARE * tolerance,
      absoluteTolerance: (TILE_SHARE * absoluteTolerance) / tiles.length,
    };
    const { x, y, summary } = solveEach({ ...problem, start: pair.x }, tiles, margin, {
      ...left,
      ...tolerances,
    });
    const certificate = new Certificate();
    setGap(certificate, bracketOfWhole(problem, tiles, x, y), { tolerance, absoluteTolerance });
    const { objective, gap, error, threshold } = certificate;
    const figures = { objective, gap, error, threshold };
    work = addedWork(work, summary);
    options.onProgress?.({ ...figures, iteration: work.iterations, seconds: seconds() });
    const holds = certificate.holds && tolerance + absoluteTolerance > 0;
    if (holds || summary.status !== "optimal") {
      const status = holds ? "optimal" : summary.status;
      const residuals = { primalResidual: Number.NaN, dualResidual: Number.NaN };
      const total = { ...work, seconds: seconds() };
      return { x, y, summary: { ...summary, ...total, ...figures, ...residuals, status } };
    }
    pair = { x, y };
  }
}

/** How many pixels a tile is solved beyond its border. */
function marginFor(reach: number): number {
  return reach === 0 ? 0 : 12 + 3 * reach;
}

/** The side of the first tiles, or Infinity for the whole picture. */
function firstSide(
  { picture, reach }: LocalProblem,
  { method = "auto", stop }: SolveOptions,
  tile: number | undefined,
): number {
  // `stop` is owed the state of the whole.
  if (reach === Infinity || stop) return Infinity;
  if (tile !== undefined) return tile;
  // A named method runs as printed.
  if (picture.samples.length <= MOST_WHOLE_SAMPLES || method !== "auto") return Infinity;
  const { width, height } = picture.grid;
  return Math.max(SIDE, SIDE ** 2 / Math.min(width, height), 10 * marginFor(reach));
}
