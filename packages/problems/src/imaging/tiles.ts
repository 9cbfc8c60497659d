import type { SolveOptions, Summary } from "@grpda/core";
import { Certificate, DEFAULT_MAX_ITERATIONS } from "@grpda/core/internal";
import { checkNumber } from "@grpda/linalg/internal";
import { boundsOfWhole, type LocalProblem, solveEach } from "./local-problem.js";
import { type Solution, setGap, solveModel } from "./model.js";
import { tilesOf } from "./windows.js";

export interface TileOptions {
  /**
   * The side in pixels of the tiles in which the picture is solved, or Infinity for none.
   * By default a picture of more than four million samples is tiled.
   */
  readonly tile?: number;
}

/** Above this a picture solved whole takes more than about a gigabyte. */
const MOST_WHOLE_SAMPLES = 2 ** 22;
/** The vectors of a tile of this side stay in the last-level cache. */
const SIDE = 288;
/** The tiles' share of the tolerance. The rest is left for the seams. */
const TILE_SHARE = 0.8;

export function checkTile(tile: number | undefined): void {
  const isSide = (value: number): boolean =>
    value === Infinity || (Number.isInteger(value) && value >= 16);
  checkNumber(tile, "tile", "a whole number, at least 16, or Infinity", isSide);
}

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
  let margin = reach === 0 ? 0 : 12 + 3 * reach;
  const { width, height } = picture.grid;
  const usualSide = Math.max(SIDE, SIDE ** 2 / Math.min(width, height), 10 * margin);
  // A named method runs as printed, and `stop` is owed the state of the whole.
  const isWhole =
    picture.samples.length <= MOST_WHOLE_SAMPLES || (options.method ?? "auto") !== "auto";
  let side =
    reach === Infinity || options.stop ? Infinity : (tile ?? (isWhole ? Infinity : usualSide));
  let pair: { x?: Float64Array; y?: ArrayLike<number> } = { x: problem.start, y: options.y0 };
  const work = { iterations: 0, extraTrials: 0, restarts: 0, products: 0 };
  const including = (summary: Summary): Summary => {
    for (const name of ["iterations", "extraTrials", "restarts", "products"] as const)
      work[name] += summary[name];
    return { ...summary, ...work, seconds: seconds() };
  };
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
      return { ...solution, summary: including(solution.summary) };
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
    setGap(certificate, boundsOfWhole(problem, tiles, x, y), { tolerance, absoluteTolerance });
    const { objective, gap, error, threshold } = certificate;
    const figures = { objective, gap, error, threshold };
    const total = including(summary);
    options.onProgress?.({ ...figures, iteration: total.iterations, seconds: total.seconds });
    const holds = certificate.holds && tolerance + absoluteTolerance > 0;
    if (holds || summary.status !== "optimal") {
      const status = holds ? "optimal" : summary.status;
      return {
        x,
        y,
        summary: {
          ...total,
          ...figures,
          status,
          primalResidual: Number.NaN,
          dualResidual: Number.NaN,
        },
      };
    }
    pair = { x, y };
  }
}
