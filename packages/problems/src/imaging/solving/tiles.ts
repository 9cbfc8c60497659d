import type { Progress, State, Summary } from "@grpda/core";
import { Limits, lazyState } from "@grpda/core/internal";
import { toVector } from "@grpda/linalg/internal";
import type { ImagingProgress } from "../options.js";
import { TILES } from "../tuning.js";
import { type LocalProblem, type Pair, WindowSolver } from "./local-problem.js";
import {
  type Bracket,
  certificateOf,
  isLate,
  type Solution,
  summaryWith,
  type Task,
  UNKNOWN,
} from "./model.js";
import { blend, entriesOn, layoutOf, tilesOf, type Window, wholeOf, widened } from "./windows.js";

/**
 * Solves overlapping tiles one by one, blends them, and takes the duality gap of the whole picture.
 * A blend of dual points is in the dual's domain, which is convex. Where the seams spoil the gap it
 * starts again from there with larger tiles and margins, in the end with the whole picture.
 */
export function solveInTiles(problem: LocalProblem, task: Task, tile?: number): Solution {
  const { picture, reach, dualLayout } = problem;
  const { options, limits } = task;
  const length = entriesOn(wholeOf(picture.grid), dualLayout);
  const because = "it is the dual of this picture";
  const size = reach < Infinity || problem.swept ? { length, because } : undefined;
  let start: Partial<Pair> = {
    x: problem.start,
    y: options.y0 && toVector(options.y0, "y0", size),
  };
  const solver = new WindowSolver(problem, options);
  let { margin } = problem;
  try {
    for (let side = firstSide(solver, task, tile); ; side *= 2, margin *= 3) {
      const tiles = tilesOf(picture.grid, side);
      if (tiles.length === 1) return solver.solve(tiles[0], start, task, false);
      const { summary, ...pair } = solveEach(solver, { tiles, margin, start }, task);
      limits.count(summary);
      const certificate = certificateOf(bracketOf(solver, side, pair, limits), options);
      const holds = certificate.holds && options.tolerance + options.absoluteTolerance > 0;
      // A hard tile may have run out of its share of the time, while most of that is left.
      const hasTime =
        summary.status === "time-limit" && 2 * limits.seconds < (options.timeLimit ?? 0);
      const goesOn = summary.status === "optimal" || hasTime;
      const status = holds ? "optimal" : goesOn ? limits.ending() : summary.status;
      const { objective, gap, error, threshold } = certificate;
      const { iterations: iteration, seconds } = limits;
      if (gap >= 0) options.onProgress?.({ objective, gap, error, threshold, iteration, seconds });
      if (status)
        return { ...pair, summary: summaryWith(certificate, limits, { ...summary, status }) };
      start = pair;
    }
  } finally {
    solver.sweeps?.close();
  }
}

function bracketOf(solver: WindowSolver, side: number, pair: Pair, limits: Limits): Bracket {
  const total = { objective: 0, gap: 0, rounding: 0 };
  // Tiles of half the area take no more memory in double precision than the others did in single.
  for (const tile of tilesOf(solver.problem.picture.grid, Math.SQRT1_2 * side)) {
    if (isLate(limits, pair.x.length)) return UNKNOWN;
    const share = solver.shareOf(tile, pair);
    for (const name of ["objective", "gap", "rounding"] as const) total[name] += share[name];
  }
  return total;
}

/**
 * The blend of the tiles' answers, with the counters of the slowest and the status of any that
 * failed. Each tile may take all the iterations that the task has left.
 */
function solveEach(
  solver: WindowSolver,
  { tiles, margin, start }: { tiles: Window[]; margin: number; start: Partial<Pair> },
  { options, limits }: Task,
): Solution {
  const { picture, dualLayout } = solver.problem;
  const { onProgress, stop } = options;
  const whole = wholeOf(picture.grid);
  const count = tiles.length;
  const places = tiles.map((tile) => ({
    whole,
    tile,
    window: widened(tile, margin, picture.grid),
  }));
  const x = new Float64Array(picture.samples.length);
  const y = new (solver.isSingle ? Float32Array : Float64Array)(entriesOn(whole, dualLayout));
  const summaries: Summary[] = [];
  let stopped: Summary | undefined;

  function add(to: Pair, k: number, part: Partial<Pair> = solver.startOn(places[k].window, start)) {
    if (part.x) blend(to.x, part.x, layoutOf(picture.grid), places[k], margin);
    if (part.y) blend(to.y, part.y, dualLayout, places[k], margin);
  }

  const clock = ({ iteration }: Progress) => ({
    iteration: limits.iterations + iteration,
    seconds: limits.seconds,
  });

  /** The whole picture: the tiles that are done, this one as it stands, and the start of the others. */
  const stateOfWhole = (state: State, done: number): State =>
    lazyState(Object.assign(state, clock(state)), () => {
      const pair = { x: x.slice(), y: Float64Array.from(y) };
      for (let k = done; k < count; k++) add(pair, k, k === done ? state : undefined);
      return solver.pointOn(whole, pair.x, pair.y);
    });

  for (let done = 0; done < count; done++) {
    const { maxIterations, timeLimit } = limits.left();
    const report = (progress: Progress): ImagingProgress => ({
      ...progress,
      ...clock(progress),
      tiles: { done, count },
    });
    const share = {
      ...options,
      tolerance: TILES.share * options.tolerance,
      absoluteTolerance: (TILES.share * options.absoluteTolerance) / count,
      // Once a tile is stopped, the others go no further than it went.
      maxIterations: stopped?.iterations ?? maxIterations,
      timeLimit: timeLimit && timeOfTile(timeLimit, count - done, count),
      onProgress: onProgress && ((progress: Progress) => onProgress(report(progress))),
      stop: stop && ((state: State) => stop(stateOfWhole(state, done))),
    };
    const own = new Limits(share);
    const status = own.ending();
    // With no time left, a tile keeps its start.
    const solution =
      done > 0 && status
        ? undefined
        : solver.solve(places[done].window, start, { options: share, limits: own }, true);
    add({ x, y }, done, solution);
    summaries.push(solution?.summary ?? { ...summaries[0], status: status ?? "stopped" });
    if (summaries[done].status === "stopped") stopped ??= summaries[done];
  }
  const slowest = summaries.reduce((a, b) => (b.iterations > a.iterations ? b : a));
  const { status } = stopped ?? summaries.find(({ status }) => status !== "optimal") ?? slowest;
  return { x, y, summary: { ...slowest, status } };
}

/** The first tiles may take half as much again as their share, and a little is left to certify. */
function timeOfTile(seconds: number, left: number, count: number): number {
  const share = (2 * seconds) / (left + Math.max(count / 3, 1));
  return Math.max(share, Math.min(seconds, TILES.leastSeconds));
}

/** The side of the first tiles, or Infinity for the whole picture. */
function firstSide({ problem, sweeps, isSingle }: WindowSolver, task: Task, tile?: number): number {
  const { picture, reach, margin, swept } = problem;
  const { method = "auto" } = task.options;
  if (reach === Infinity) return Infinity;
  if (tile !== undefined) return tile;
  const most = TILES.mostSamplesUntiled;
  // A named method runs as printed.
  if (method !== "auto" || picture.samples.length <= most[isSingle ? "swept" : "core"])
    return Infinity;
  const { width, height, depth = 1 } = picture.grid;
  // A tile of a stack goes through all its slices.
  if (depth > 1) return Math.max(Math.sqrt(most.swept / depth), 4 * margin);
  const side = TILES.sides[!sweeps ? "core" : swept?.blur ? "blurred" : "swept"];
  return Math.max(side, side ** 2 / Math.min(width, height), 10 * margin);
}
