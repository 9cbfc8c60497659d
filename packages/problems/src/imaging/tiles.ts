import type { Progress, SolveOptions, State, Summary } from "@grpda/core";
import { Certificate, Limits } from "@grpda/core/internal";
import { toVector } from "@grpda/linalg/internal";
import { lazyState, once } from "./lazy-state.js";
import {
  bracketOfWhole,
  continuing,
  type LocalProblem,
  partOf,
  solveWindow,
} from "./local-problem.js";
import { type Solution, setGap } from "./model.js";
import type { ImagingProgress } from "./options.js";
import { suitsSinglePrecision } from "./single-run.js";
import {
  blend,
  crop,
  entriesOn,
  layoutOf,
  tilesOf,
  type Window,
  wholeOf,
  widened,
} from "./windows.js";

/** Above this a picture solved whole takes more than about a gigabyte. */
const MOST_WHOLE_SAMPLES = 2 ** 22;
/** The vectors of a tile of this side stay in the last-level cache. */
const SIDE = 288;
/** The tiles' share of the tolerance. The rest is left for the seams. */
const TILE_SHARE = 0.8;

/** A pair on the whole picture, as far as there is one. */
type Start = Partial<Pick<Solution, "x" | "y">>;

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
  const { picture, reach, preset, dualLayout } = problem;
  const { tolerance = preset.tolerance, absoluteTolerance = 0, y0 } = options;
  const limits = new Limits(options);
  const length = entriesOn(wholeOf(picture.grid), dualLayout);
  const because = "it is the dual of this picture";
  let start: Start = {
    x: problem.start,
    y: y0 && toVector(y0, "y0", reach < Infinity ? { length, because } : undefined),
  };
  for (
    let side = firstSide(problem, options, tile), margin = marginFor(reach);
    ;
    side *= 2, margin *= 3
  ) {
    const tiles = tilesOf(picture.grid, side);
    const left = continuing(options, limits);
    if (tiles.length === 1) {
      const solution = solveWindow(
        problem,
        tiles[0],
        { x: start.x, y: start.y && Float64Array.from(start.y) },
        left,
        true,
      );
      limits.count(solution.summary);
      return { ...solution, summary: { ...solution.summary, ...limits.summary() } };
    }
    const tolerances = {
      tolerance: TILE_SHARE * tolerance,
      absoluteTolerance: (TILE_SHARE * absoluteTolerance) / tiles.length,
    };
    const { x, y, summary } = solveEach(problem, tiles, margin, start, { ...left, ...tolerances });
    const certificate = new Certificate();
    setGap(certificate, bracketOfWhole(problem, tiles, x, y), { tolerance, absoluteTolerance });
    const { objective, gap, error, threshold } = certificate;
    const figures = { objective, gap, error, threshold };
    limits.count(summary);
    options.onProgress?.({ ...figures, iteration: limits.iterations, seconds: limits.seconds });
    const holds = certificate.holds && tolerance + absoluteTolerance > 0;
    if (holds || summary.status !== "optimal") {
      const status = holds ? "optimal" : summary.status;
      const residuals = { primalResidual: Number.NaN, dualResidual: Number.NaN };
      return {
        x,
        y,
        summary: { ...summary, ...limits.summary(), ...figures, ...residuals, status },
      };
    }
    start = { x, y };
  }
}

/** The blend of the tiles' answers, with the summary of the tile that had most trouble. */
function solveEach(
  problem: LocalProblem,
  tiles: Window[],
  margin: number,
  start: Start,
  options: SolveOptions,
): Solution {
  const { picture, dualLayout, leastSquares, preset } = problem;
  const { onProgress, stop } = options;
  const limits = new Limits(options);
  const layout = layoutOf(picture.grid);
  const whole = wholeOf(picture.grid);
  const places = tiles.map((tile) => ({
    whole,
    tile,
    window: widened(tile, margin, picture.grid),
    fade: margin,
  }));
  const x = new Float64Array(picture.samples.length);
  const y = new (
    leastSquares && suitsSinglePrecision(options, preset) ? Float32Array : Float64Array
  )(entriesOn(whole, dualLayout));
  const startOn = (window: Window) => ({
    x: start.x && crop(start.x, layout, whole, window),
    y: start.y && crop(start.y, dualLayout, whole, window),
  });
  const operator = once(() => problem.modelOn(picture, picture.samples, whole).K);

  /** The whole picture: the tiles that are done, this one as it stands, and the start of the others. */
  function stateOfWhole(state: State, done: number): State {
    const assembled = (name: "x" | "y") => (): Float64Array => {
      const vector = Float64Array.from(name === "x" ? x : y);
      for (const place of places.slice(done)) {
        const first = startOn(place.window);
        const waiting =
          name === "x" ? problem.startOn(partOf(picture, place.window), first.x) : first.y;
        const part = place === places[done] ? state[name] : waiting;
        if (part) blend(vector, part, name === "x" ? layout : dualLayout, place);
      }
      return vector;
    };
    return lazyState(state, { x: assembled("x"), y: assembled("y"), K: operator });
  }

  let stopped: Summary | undefined;
  const summaries = places.map((place, done) => {
    const { maxIterations, timeLimit } = limits.left();
    const report = (progress: Progress): ImagingProgress => ({
      ...progress,
      tiles: { done, count: tiles.length },
    });
    const share = {
      ...options,
      // Once a tile is stopped, the others go no further than it went.
      maxIterations: stopped?.iterations ?? options.maxIterations ?? maxIterations,
      // A hard tile may take twice its share of the time that is left.
      timeLimit: timeLimit && timeLimit * Math.min(2 / (tiles.length - done), 1),
      onProgress: onProgress && ((progress: Progress) => onProgress(report(progress))),
      stop: stop && ((state: State) => stop(stateOfWhole(state, done))),
    };
    const solution = solveWindow(problem, place.window, startOn(place.window), share, false);
    blend(x, solution.x, layout, place);
    blend(y, solution.y, dualLayout, place);
    if (solution.summary.status === "stopped") stopped = solution.summary;
    return solution.summary;
  });
  const slowest = summaries.reduce((a, b) => (b.iterations > a.iterations ? b : a));
  const { status } =
    stopped ?? summaries.find((summary) => summary.status !== "optimal") ?? slowest;
  return { x, y, summary: { ...slowest, status } };
}

/** How many pixels a tile is solved beyond its border. */
function marginFor(reach: number): number {
  return reach === 0 ? 0 : 12 + 3 * reach;
}

/** The side of the first tiles, or Infinity for the whole picture. */
function firstSide(
  { picture, reach }: LocalProblem,
  { method = "auto" }: SolveOptions,
  tile: number | undefined,
): number {
  if (reach === Infinity) return Infinity;
  if (tile !== undefined) return tile;
  // A named method runs as printed.
  if (picture.samples.length <= MOST_WHOLE_SAMPLES || method !== "auto") return Infinity;
  const { width, height, depth = 1 } = picture.grid;
  // A tile of a stack goes through all its slices.
  if (depth > 1) return Math.max(Math.sqrt(MOST_WHOLE_SAMPLES / 4 / depth), 4 * marginFor(reach));
  return Math.max(SIDE, SIDE ** 2 / Math.min(width, height), 10 * marginFor(reach));
}
