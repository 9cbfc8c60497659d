import { Limits, type Point, ROUNDING } from "@grpda/core/internal";
import { dot, Sweeps, type VariationModel } from "@grpda/linalg/internal";
import { inDoubles, type Picture, type StoredPicture } from "../image.js";
import { SWEEPS } from "../tuning.js";
import {
  type Bracket,
  bracketAt,
  type Model,
  type Preset,
  type Solution,
  solveModel,
  type Task,
} from "./model.js";
import { runSweeps, suitsSweeps } from "./swept-run.js";
import {
  crop,
  entriesOn,
  gridOf,
  type Layout,
  layoutOf,
  type Window,
  wholeOf,
  widened,
  within,
} from "./windows.js";

/** A problem in which a pixel meets only its neighbours, so that it can be posed on any window. */
export interface LocalProblem {
  readonly picture: StoredPicture;
  /** How many pixels away the model looks, within a slice. Infinity where tiles cannot be used. */
  readonly reach: number;
  /** How many pixels a tile is solved beyond its border, at first. */
  readonly margin: number;
  readonly dualLayout: Layout;
  readonly start: Float64Array | undefined;
  readonly preset: Preset;
  /** The same model in the form that the sweeps take, with ‖K‖, if it has one. */
  readonly swept?: VariationModel & { readonly norm: number };
  /** The first picture on a part, from the caller's if there is one. It may change that one. */
  startOn(part: Picture, start: Float64Array | undefined): Float64Array;
  modelOn(part: Picture, start: Float64Array, window: Window): Model;
}

/** A pair on the whole picture. */
export type Pair = Pick<Solution, "x" | "y">;

/** This much of a dual stays inside its balls when it is kept in single precision. */
const WITHIN = 1 - 2 ** -20;

/** Solves and certifies a problem on windows of its picture: by the sweeps where they apply, and else by core. */
export class WindowSolver {
  readonly problem: LocalProblem;
  readonly sweeps: Sweeps | undefined;
  readonly isSingle: boolean;
  private readonly layout: Layout;
  private readonly whole: Window;
  private expected = 0;

  constructor(problem: LocalProblem, options: Task["options"]) {
    const { swept, picture } = problem;
    this.problem = problem;
    this.sweeps = swept && suitsSweeps(options) ? Sweeps.of(swept, options.threads) : undefined;
    this.isSingle = this.sweeps !== undefined && options.tolerance >= SWEEPS.finestInSingle;
    this.layout = layoutOf(picture.grid);
    this.whole = wholeOf(picture.grid);
  }

  /** Where a run on a window starts. */
  startOn(window: Window, { x, y }: Partial<Pair>): { x: Float64Array; y?: Float64Array } {
    const { problem, layout, whole } = this;
    const isLocal = problem.reach < Infinity;
    return {
      x: problem.startOn(this.partOn(window), x && crop(x, layout, whole, window)),
      y: y && (isLocal ? crop(y, problem.dualLayout, whole, window) : Float64Array.from(y)),
    };
  }

  /**
   * The answer of the sweeps, where they reach one, is certified by core, or finished if need be.
   * That of a tile is left for `shareOf` to certify, and its vectors are lent until the next call.
   */
  solve(window: Window, start: Partial<Pair>, task: Task, isTile: boolean): Solution {
    const swept = this.sweep(window, start, task);
    const isSound = swept !== undefined && swept.summary.gap !== undefined;
    // A start that was not moved is kept to the bit.
    const { x, y } = isSound && swept.summary.iterations > 0 ? swept : this.startOn(window, start);
    if (isSound && isTile && swept.summary.status !== "numerical-error") return { ...swept, x };
    const model = this.problem.modelOn(this.partOn(window), swept ? x.slice() : x, window);
    const options = { ...task.options, y0: y };
    const solution = solveModel(model, this.problem.preset, { ...task, options });
    if (this.isSingle && isTile) solution.y.set(solution.y.map((entry) => WITHIN * entry));
    return swept ? { ...solution, summary: { ...solution.summary, backend: "simd" } } : solution;
  }

  /**
   * A tile's share of the objective and of the gap, in double precision. That of the gap is the
   * slack in Fenchel's inequality at its pixels.
   */
  shareOf(tile: Window, pair: Pair): Bracket {
    const { layout, whole } = this;
    const { picture, dualLayout, reach, swept } = this.problem;
    const window = widened(tile, reach + 1, picture.grid);
    const measured = swept?.loss === "squared" && this.load(window, pair, false, tile)?.measure();
    // A dual on its balls may be past them by rounding, which only the general functions allow for.
    if (swept && measured && measured.gap < Infinity) {
      const brightest = Math.max(...swept.extremes.map(Math.abs));
      return {
        ...measured,
        rounding: ROUNDING * swept.weight * brightest * entriesOn(tile, layout),
      };
    }
    const near = this.pointOn(
      window,
      crop(pair.x, layout, whole, window),
      crop(pair.y, dualLayout, whole, window),
    );
    const [x, KTy] = [near.x, near.KTy].map((vector) => crop(vector, layout, window, tile));
    const [y, Kx] = [near.y, near.Kx].map((vector) => crop(vector, dualLayout, window, tile));
    const share = bracketAt(this.modelOn(tile))({ x, y, Kx, KTy });
    return { ...share, gap: share.gap + dot(x, KTy) - dot(y, Kx) };
  }

  /** A pair with its products, which are taken only if they are looked at. */
  pointOn(window: Window, x: Float64Array, y: Float64Array): Point {
    // Unlike `multiply`, it lets NaN through to the certificate.
    const product = (name: "apply" | "applyAdjoint", v: Float64Array, length: number) => {
      const out = new Float64Array(length);
      this.modelOn(window).K[name](v, out);
      return out;
    };
    return {
      x,
      y,
      get Kx() {
        return product("apply", x, y.length);
      },
      get KTy() {
        return product("applyAdjoint", y, x.length);
      },
    };
  }

  private sweep(window: Window, start: Partial<Pair>, task: Task): Solution | undefined {
    const { preset, swept } = this.problem;
    const sweeps = this.load(window, start, this.isSingle);
    if (!sweeps || !swept) return undefined;
    // A step of no length projects y.
    if (start.y) sweeps.step(0, 0, 0);
    const pointAt = this.pointOn.bind(this, window);
    const bracket = swept.loss === "squared" ? undefined : bracketAt(this.modelOn(window));
    const setting = { preset, norm: swept.norm, expected: this.expected, bracket, pointAt };
    const limits = new Limits(task.options, task.limits);
    const summary = runSweeps(sweeps, setting, { ...task, limits });
    this.expected = summary.iterations;
    return { summary, ...sweeps.unload() };
  }

  private load(
    window: Window,
    { x, y }: Partial<Pair>,
    isSingle: boolean,
    measured = window,
  ): Sweeps | undefined {
    const { sweeps, layout, whole } = this;
    const { picture, dualLayout } = this.problem;
    if (!sweeps?.open(gridOf(picture.grid, window), within(measured, window), isSingle))
      return undefined;
    sweeps.load("data", (out) => crop(picture.samples, layout, whole, window, out));
    if (x) sweeps.load("picture", (out) => crop(x, layout, whole, window, out));
    if (y) sweeps.load("dual", (out) => crop(y, dualLayout, whole, window, out));
    return sweeps;
  }

  private modelOn(window: Window): Model {
    const part = this.partOn(window);
    return this.problem.modelOn(part, part.samples, window);
  }

  private partOn(window: Window): Picture {
    const { grid, samples, white } = this.problem.picture;
    const part = gridOf(grid, window);
    const isWhole = part.width === grid.width && part.height === grid.height;
    const stored = isWhole ? samples : crop(samples, this.layout, this.whole, window);
    return { grid: part, samples: inDoubles(stored, white) };
  }
}
