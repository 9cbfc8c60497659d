import type { Progress, SolveOptions, Summary } from "@grpda/core";
import { Certificate, DEFAULT_MAX_ITERATIONS } from "@grpda/core/internal";
import { multiply, multiplyAdjoint } from "@grpda/linalg";
import { checkNumber, toVector } from "@grpda/linalg/internal";
import type { Picture } from "./image.js";
import {
  type Bounds,
  boundsAt,
  type Model,
  type Preset,
  type Solution,
  setGap,
  solveModel,
} from "./model.js";
import {
  blend,
  crop,
  type Layout,
  lengthOf,
  tilesOf,
  type Window,
  wholeOf,
  widened,
  zerosOn,
} from "./windows.js";

export interface TileOptions {
  /**
   * The side in pixels of the tiles in which the picture is solved, or Infinity for none.
   * By default a picture of more than four million samples is tiled.
   */
  readonly tile?: number;
}

/** While tiles are being solved the figures are those of the latest, and this counts them. */
export interface ImagingProgress extends Progress {
  readonly tiles?: { readonly done: number; readonly count: number };
}

/** A problem in which a pixel meets only its neighbours, so that it can be posed on any window. */
export interface LocalProblem {
  readonly picture: Picture;
  /** How many pixels away K looks. Infinity where tiles cannot be used. */
  readonly reach: number;
  readonly dualLayout: Layout;
  readonly start: Float64Array | undefined;
  readonly preset: Preset;
  modelOn(part: Picture, start: Float64Array | undefined, window: Window): Model;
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
  let margin = 12 + 3 * reach;
  // A named method runs as printed, and `stop` is owed the state of the whole.
  const isWhole =
    picture.samples.length <= MOST_WHOLE_SAMPLES || (options.method ?? "auto") !== "auto";
  let side =
    reach === Infinity || options.stop
      ? Infinity
      : (tile ?? (isWhole ? Infinity : Math.max(SIDE, 10 * margin)));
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

function partOf({ grid, samples }: Picture, window: Window): Picture {
  return {
    grid: { ...grid, width: lengthOf(window.columns), height: lengthOf(window.rows) },
    samples: crop(samples, [grid.channels], wholeOf(grid), window),
  };
}

/** The blend of the tiles' answers, with the summary of the tile that had most trouble. */
function solveEach(
  problem: LocalProblem,
  tiles: Window[],
  margin: number,
  options: SolveOptions & { timeLimit: number },
): Solution {
  const { picture, dualLayout, start, preset } = problem;
  const { onProgress, timeLimit } = options;
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const layout = [picture.grid.channels];
  const whole = wholeOf(picture.grid);
  const [x, y] = [zerosOn(whole, layout), zerosOn(whole, dualLayout)];
  const y0 =
    options.y0 &&
    toVector(options.y0, "y0", { length: y.length, because: "it is the dual of this picture" });
  const summaries = tiles.map((tile, done) => {
    const window = widened(tile, margin, picture.grid);
    const model = problem.modelOn(
      partOf(picture, window),
      start && crop(start, layout, whole, window),
      window,
    );
    const report = (progress: Progress): ImagingProgress => ({
      ...progress,
      seconds: seconds(),
      tiles: { done, count: tiles.length },
    });
    const solution = solveModel(
      model,
      {
        ...options,
        y0: y0 && crop(y0, dualLayout, whole, window),
        // A hard tile may take twice its share of the time that is left.
        timeLimit: Math.max(timeLimit - seconds(), 0) * Math.min(2 / (tiles.length - done), 1),
        onProgress: (progress) => onProgress?.(report(progress)),
      },
      preset,
    );
    const place = { whole, window, tile, fade: margin };
    blend(x, solution.x, layout, place);
    blend(y, solution.y, dualLayout, place);
    return solution.summary;
  });
  const slowest = summaries.reduce((a, b) => (b.iterations > a.iterations ? b : a));
  const { status } = summaries.find((summary) => summary.status !== "optimal") ?? slowest;
  return { x, y, summary: { ...slowest, status } };
}

/** Both objectives are sums over pixels, so they can be taken a tile at a time, from fresh products. */
function boundsOfWhole(
  problem: LocalProblem,
  tiles: Window[],
  x: Float64Array,
  y: Float64Array,
): Bounds {
  const { picture, dualLayout } = problem;
  const layout = [picture.grid.channels];
  const whole = wholeOf(picture.grid);
  const total = { objective: 0, dual: 0, rounding: 0 };
  for (const tile of tiles) {
    const window = widened(tile, problem.reach + 1, picture.grid);
    const { K } = problem.modelOn(partOf(picture, window), undefined, window);
    const bounds = boundsAt(problem.modelOn(partOf(picture, tile), undefined, tile))({
      x: crop(x, layout, whole, tile),
      y: crop(y, dualLayout, whole, tile),
      Kx: crop(multiply(K, crop(x, layout, whole, window)), dualLayout, window, tile),
      KTy: crop(multiplyAdjoint(K, crop(y, dualLayout, whole, window)), layout, window, tile),
    });
    for (const name of ["objective", "dual", "rounding"] as const) total[name] += bounds[name];
  }
  return total;
}
