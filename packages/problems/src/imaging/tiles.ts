import type { Progress, SolveOptions, State, Summary } from "@grpda/core";
import { Certificate, Limits, lazyState } from "@grpda/core/internal";
import { toVector, Workshop } from "@grpda/linalg/internal";
import { type LocalProblem, type Start, WindowSolver } from "./local-problem.js";
import { pointOf, type Solution, setGap } from "./model.js";
import type { ImagingProgress } from "./options.js";
import { blend, entriesOn, layoutOf, tilesOf, type Window, wholeOf, widened } from "./windows.js";

/** Core takes about 250 bytes a sample, and longer to certify a picture than the sweeps take to solve it. */
const MOST_WHOLE_SAMPLES = { core: 2 ** 22, swept: 2 ** 20 };
/** The sides of tiles that stay in the caches. The sweeps pass over a tile less often, unless they blur it. */
const SIDES = { core: 288, swept: 420, blurred: 192 };
/** The tiles' share of the tolerance. The rest is left for the seams. */
const TILE_SHARE = 0.9;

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
  const isKnown = reach < Infinity || problem.swept;
  let start: Start = {
    x: problem.start,
    y: y0 && toVector(y0, "y0", isKnown ? { length, because } : undefined),
  };
  const workshop = new Workshop(options.threads);
  const solver = new WindowSolver(problem, options, workshop);
  let { margin } = problem;
  try {
    for (let side = firstSide(problem, solver, options, tile); ; side *= 2, margin *= 3) {
      const tiles = tilesOf(picture.grid, side);
      if (tiles.length === 1) return solver.solve(tiles[0], start, options, limits, true);
      const shares = {
        tolerance: TILE_SHARE * tolerance,
        absoluteTolerance: (TILE_SHARE * absoluteTolerance) / tiles.length,
      };
      const round = { problem, solver, tiles, margin, start, earlier: limits };
      const { x, y, summary } = solveEach(round, { ...options, ...shares });
      const certificate = new Certificate();
      setGap(certificate, solver.bracket(tiles, { x, y }), { tolerance, absoluteTolerance });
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
  } finally {
    workshop.close();
  }
}

interface Round {
  readonly problem: LocalProblem;
  readonly solver: WindowSolver;
  readonly tiles: Window[];
  readonly margin: number;
  readonly start: Start;
  /** The work of the rounds before. Each tile may take all the iterations that it leaves. */
  readonly earlier: Limits;
}

/** The blend of the tiles' answers, with the summary of the tile that had most trouble. */
function solveEach(
  { problem, solver, tiles, margin, start, earlier }: Round,
  options: SolveOptions,
): Solution {
  const { grid, samples } = problem.picture;
  const { onProgress, stop } = options;
  const layouts = { x: layoutOf(grid), y: problem.dualLayout };
  const whole = wholeOf(grid);
  const places = tiles.map((tile) => ({
    whole,
    tile,
    window: widened(tile, margin, grid),
    fade: margin,
  }));
  const x = new Float64Array(samples.length);
  const y = new (solver.isSingle ? Float32Array : Float64Array)(entriesOn(whole, layouts.y));
  const clock = ({ iteration }: Progress) => ({
    iteration: earlier.iterations + iteration,
    seconds: earlier.seconds,
  });

  /** The whole picture: the tiles that are done, this one as it stands, and the start of the others. */
  function stateOfWhole(state: State, done: number): State {
    const assembled = (name: "x" | "y"): Float64Array => {
      const vector = Float64Array.from(name === "x" ? x : y);
      for (const place of places.slice(done)) {
        const part = (place === places[done] ? state : solver.startOn(place.window, start))[name];
        if (part) blend(vector, part, layouts[name], place);
      }
      return vector;
    };
    return lazyState(Object.assign(state, clock(state)), () =>
      pointOf(() => solver.modelOn(whole), assembled("x"), assembled("y")),
    );
  }

  let last: Summary | undefined;
  let stopped: Summary | undefined;
  const summaries = places.map((place, done) => {
    const { maxIterations, timeLimit } = earlier.left();
    const report = (progress: Progress): ImagingProgress => ({
      ...progress,
      ...clock(progress),
      tiles: { done, count: tiles.length },
    });
    const share = {
      ...options,
      // Once a tile is stopped, the others go no further than it went.
      maxIterations: stopped?.iterations ?? maxIterations,
      // A hard tile may take twice its share of the time that is left.
      timeLimit: timeLimit && timeLimit * Math.min(2 / (tiles.length - done), 1),
      onProgress: onProgress && ((progress: Progress) => onProgress(report(progress))),
      stop: stop && ((state: State) => stop(stateOfWhole(state, done))),
    };
    const limits = new Limits(share);
    const status = limits.ending();
    // With no time left, a tile keeps its start.
    const solution =
      last && status
        ? { ...solver.startOn(place.window, start), summary: { ...last, iterations: 0, status } }
        : solver.solve(place.window, start, share, limits, false);
    last = solution.summary;
    blend(x, solution.x, layouts.x, place);
    if (solution.y) blend(y, solution.y, layouts.y, place);
    if (solution.summary.status === "stopped") stopped = solution.summary;
    return solution.summary;
  });
  const slowest = summaries.reduce((a, b) => (b.iterations > a.iterations ? b : a));
  const { status } =
    stopped ?? summaries.find((summary) => summary.status !== "optimal") ?? slowest;
  return { x, y, summary: { ...slowest, status } };
}

/** The side of the first tiles, or Infinity for the whole picture. */
function firstSide(
  { picture, reach, margin, swept }: LocalProblem,
  { isSwept, isSingle }: WindowSolver,
  { method = "auto" }: SolveOptions,
  tile: number | undefined,
): number {
  if (reach === Infinity) return Infinity;
  if (tile !== undefined) return tile;
  // A named method runs as printed.
  if (
    picture.samples.length <= MOST_WHOLE_SAMPLES[isSingle ? "swept" : "core"] ||
    method !== "auto"
  )
    return Infinity;
  const { width, height, depth = 1 } = picture.grid;
  // A tile of a stack goes through all its slices.
  if (depth > 1) return Math.max(Math.sqrt(MOST_WHOLE_SAMPLES.core / 4 / depth), 4 * margin);
  const side = SIDES[!isSwept ? "core" : swept?.blur ? "blurred" : "swept"];
  return Math.max(side, side ** 2 / Math.min(width, height), 10 * margin);
}
