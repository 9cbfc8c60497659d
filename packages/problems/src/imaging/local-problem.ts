import type { Progress, SolveOptions } from "@grpda/core";
import { multiply, multiplyAdjoint } from "@grpda/linalg";
import { toVector } from "@grpda/linalg/internal";
import type { Picture } from "./image.js";
import {
  type Bracket,
  bracketAt,
  type Model,
  type Preset,
  type Solution,
  solveModel,
} from "./model.js";
import type { ImagingProgress } from "./options.js";
import {
  blend,
  crop,
  type Layout,
  lengthOf,
  type Window,
  wholeOf,
  widened,
  zerosOn,
} from "./windows.js";

/** A problem in which a pixel meets only its neighbours, so that it can be posed on any window. */
export interface LocalProblem {
  readonly picture: Picture;
  /** How many pixels away the model looks. Infinity where tiles cannot be used. */
  readonly reach: number;
  readonly dualLayout: Layout;
  readonly start: Float64Array | undefined;
  readonly preset: Preset;
  modelOn(part: Picture, start: Float64Array | undefined, window: Window): Model;
}

function partOf({ grid, samples }: Picture, window: Window): Picture {
  return {
    grid: { ...grid, width: lengthOf(window.columns), height: lengthOf(window.rows) },
    samples: crop(samples, [grid.channels], wholeOf(grid), window),
  };
}

/** The blend of the tiles' answers, with the summary of the tile that had most trouble. */
export function solveEach(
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
export function bracketOfWhole(
  problem: LocalProblem,
  tiles: Window[],
  x: Float64Array,
  y: Float64Array,
): Bracket {
  const { picture, dualLayout } = problem;
  const layout = [picture.grid.channels];
  const whole = wholeOf(picture.grid);
  const total = { objective: 0, dual: 0, rounding: 0 };
  for (const tile of tiles) {
    const window = widened(tile, problem.reach + 1, picture.grid);
    const { K } = problem.modelOn(partOf(picture, window), undefined, window);
    const bracket = bracketAt(problem.modelOn(partOf(picture, tile), undefined, tile))({
      x: crop(x, layout, whole, tile),
      y: crop(y, dualLayout, whole, tile),
      Kx: crop(multiply(K, crop(x, layout, whole, window)), dualLayout, window, tile),
      KTy: crop(multiplyAdjoint(K, crop(y, dualLayout, whole, window)), layout, window, tile),
    });
    for (const name of ["objective", "dual", "rounding"] as const) total[name] += bracket[name];
  }
  return total;
}
