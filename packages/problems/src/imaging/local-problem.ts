import type { Progress, SolveOptions, State } from "@grpda/core";
import { Limits } from "@grpda/core/internal";
import type { Picture } from "./image.js";
import { once } from "./lazy-state.js";
import {
  type Bracket,
  bracketAt,
  type Model,
  type Preset,
  type Solution,
  solveModel,
} from "./model.js";
import { runInSingle, suitsSinglePrecision } from "./single-run.js";
import { type LeastSquaresModel, SingleSteps } from "./single-steps.js";
import { crop, type Layout, layoutOf, lengthOf, type Window, wholeOf, widened } from "./windows.js";

/** A problem in which a pixel meets only its neighbours, so that it can be posed on any window. */
export interface LocalProblem {
  readonly picture: Picture;
  /** How many pixels away the model looks, within a slice. Infinity where tiles cannot be used. */
  readonly reach: number;
  readonly dualLayout: Layout;
  readonly start: Float64Array | undefined;
  readonly preset: Preset;
  /** The same model in the form that single precision can take, if it has one. */
  readonly leastSquares?: LeastSquaresModel;
  /** The first picture on a part, from the caller's if there is one. */
  startOn(part: Picture, start: Float64Array | undefined): Float64Array;
  modelOn(part: Picture, start: Float64Array, window: Window): Model;
}

/** Where a run starts. Both lie on its window. */
interface Start {
  readonly x: Float64Array | undefined;
  readonly y: Float64Array | undefined;
}

export function partOf(picture: Picture, window: Window): Picture {
  const { grid, samples } = picture;
  const [width, height] = [lengthOf(window.columns), lengthOf(window.rows)];
  if (width === grid.width && height === grid.height) return picture;
  return {
    grid: { ...grid, width, height },
    samples: crop(samples, layoutOf(grid), wholeOf(grid), window),
  };
}

/** The options of a run that goes on from the work in `limits`, to callbacks that see one run. */
export function continuing(options: SolveOptions, limits: Limits): SolveOptions {
  const { onProgress, stop } = options;
  const earlier = limits.summary();
  const clock = ({ iteration }: Progress) => ({
    iteration: earlier.iterations + iteration,
    seconds: limits.seconds,
  });
  const whole = (state: State): State =>
    Object.assign(state, clock(state), {
      extraTrials: earlier.extraTrials + state.extraTrials,
      products: earlier.products + state.products,
    });
  return {
    ...options,
    ...limits.left(),
    onProgress: onProgress && ((progress) => onProgress({ ...progress, ...clock(progress) })),
    stop: stop && ((state) => stop(whole(state))),
  };
}

/** The gap that single precision aims at, as a share of the tolerance. The rest is for its rounding. */
const SINGLE_SHARE = 0.95;

/**
 * Solves the problem on a window, in single precision as far as that goes, and then in double.
 *
 * @param certifies Whether the answer must be certified here, and not later as part of the whole.
 */
export function solveWindow(
  problem: LocalProblem,
  window: Window,
  start: Start,
  options: SolveOptions,
  certifies: boolean,
): Solution {
  const { preset, leastSquares } = problem;
  const part = partOf(problem.picture, window);
  const x0 = problem.startOn(part, start.x);
  const modelOf = once(() => problem.modelOn(part, x0, window));
  const limits = new Limits(options);
  const steps =
    leastSquares && suitsSinglePrecision(options, preset) && SingleSteps.open(part, leastSquares);
  if (!steps) return solveModel(modelOf(), { ...options, y0: start.y }, preset);

  steps.startFrom(x0, start.y);
  const tolerance = SINGLE_SHARE * (options.tolerance ?? preset.tolerance);
  const proposal = runInSingle(steps, modelOf, { ...options, tolerance }, preset);
  steps.space.release();
  const { status, iterations, gap } = proposal.summary;
  if (!certifies && status !== "numerical-error" && iterations > 0) return proposal;
  limits.count(proposal.summary);
  if (status === "stopped") limits.end(status);
  // A start that was not moved is kept to the bit.
  const { x, y } = iterations > 0 && Number.isFinite(gap) ? proposal : { x: x0, y: start.y };
  const solution = solveModel(
    problem.modelOn(part, x, window),
    { ...continuing(options, limits), y0: y },
    preset,
  );
  limits.count(solution.summary);
  const isStopped = status === "stopped" && solution.summary.status !== "optimal";
  return {
    ...solution,
    summary: {
      ...solution.summary,
      ...limits.summary(),
      backend: "simd",
      ...(isStopped && { status }),
    },
  };
}

/** Both objectives are sums over pixels, so they can be taken a tile at a time, from fresh products. */
export function bracketOfWhole(
  problem: LocalProblem,
  tiles: Window[],
  x: Float64Array,
  y: Float64Array | Float32Array,
): Bracket {
  const { picture, dualLayout } = problem;
  const layout = layoutOf(picture.grid);
  const whole = wholeOf(picture.grid);
  const modelOn = (window: Window): Model => {
    const part = partOf(picture, window);
    return problem.modelOn(part, part.samples, window);
  };
  const total = { objective: 0, dual: 0, rounding: 0 };
  for (const tile of tiles) {
    const window = widened(tile, problem.reach + 1, picture.grid);
    const { K } = modelOn(window);
    const near = { x: crop(x, layout, whole, window), y: crop(y, dualLayout, whole, window) };
    const [Kx, KTy] = [new Float64Array(K.rows), new Float64Array(K.columns)];
    K.apply(near.x, Kx);
    K.applyAdjoint(near.y, KTy);
    const bracket = bracketAt(modelOn(tile))({
      x: crop(near.x, layout, window, tile),
      y: crop(near.y, dualLayout, window, tile),
      Kx: crop(Kx, dualLayout, window, tile),
      KTy: crop(KTy, layout, window, tile),
    });
    for (const name of ["objective", "dual", "rounding"] as const) total[name] += bracket[name];
  }
  return total;
}
