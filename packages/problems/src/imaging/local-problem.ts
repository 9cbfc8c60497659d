import type { SolveOptions } from "@grpda/core";
import { Limits } from "@grpda/core/internal";
import { Sweeps, type VariationModel, type Workshop } from "@grpda/linalg/internal";
import type { Picture } from "./image.js";
import {
  type Bracket,
  bracketAt,
  type Model,
  type Preset,
  pointOf,
  ROUNDING,
  type Solution,
  solveModel,
} from "./model.js";
import { runSweeps, suitsSweeps } from "./swept-run.js";
import {
  crop,
  gridOf,
  type Layout,
  layoutOf,
  type Span,
  type Window,
  wholeOf,
  widened,
} from "./windows.js";

/** A problem in which a pixel meets only its neighbours, so that it can be posed on any window. */
export interface LocalProblem {
  readonly picture: Picture;
  /** How many pixels away the model looks, within a slice. Infinity where tiles cannot be used. */
  readonly reach: number;
  /** How many pixels a tile is solved beyond its border, at first. */
  readonly margin: number;
  readonly dualLayout: Layout;
  readonly start: Float64Array | undefined;
  readonly preset: Preset;
  /** The same model in the form that the sweeps take, with ‖K‖, if it has one. */
  readonly swept?: VariationModel & { readonly norm: number };
  /** The first picture on a part, from the caller's if there is one. */
  startOn(part: Picture, start: Float64Array | undefined): Float64Array;
  modelOn(part: Picture, start: Float64Array, window: Window): Model;
}

/** A pair on the whole picture, as far as there is one. */
export type Start = Partial<Pick<Solution, "x" | "y">>;

/** Below this relative gap, single precision stalls. */
const FINEST_IN_SINGLE = 1e-5;
/** This much of a dual stays inside its balls when it is kept in single precision. */
const WITHIN = 1 - 2 ** -20;
/** The gap that the sweeps aim at, as a share of the tolerance. The rest is for their rounding. */
const SWEPT_SHARE = 0.98;

/** Solves and certifies a problem on windows of its picture: by the sweeps where they apply, and else by core. */
export class WindowSolver {
  readonly isSwept: boolean;
  readonly isSingle: boolean;
  private readonly problem: LocalProblem;
  private readonly workshop: Workshop;
  private readonly layout: Layout;
  private readonly whole: Window;
  private expected = 0;

  constructor(problem: LocalProblem, options: SolveOptions, workshop: Workshop) {
    const { tolerance = problem.preset.tolerance } = options;
    this.isSwept = problem.swept !== undefined && suitsSweeps(options) && workshop.isOpen();
    this.isSingle = this.isSwept && tolerance >= FINEST_IN_SINGLE;
    this.problem = problem;
    this.workshop = workshop;
    this.layout = layoutOf(problem.picture.grid);
    this.whole = wholeOf(problem.picture.grid);
  }

  /** Where a run on a window starts. */
  startOn(window: Window, { x, y }: Start): { x: Float64Array; y: Float64Array | undefined } {
    const { problem, layout, whole } = this;
    return {
      x: problem.startOn(this.partOn(window), x && crop(x, layout, whole, window)),
      y:
        y &&
        (problem.reach < Infinity
          ? crop(y, problem.dualLayout, whole, window)
          : Float64Array.from(y)),
    };
  }

  modelOn(window: Window, start?: Float64Array): Model {
    const part = this.partOn(window);
    return this.problem.modelOn(part, start ?? part.samples, window);
  }

  /**
   * The work counts towards `limits`. The vectors may be lent, until the next call.
   *
   * @param certifies Whether the answer must be certified here, and not later as part of the whole.
   */
  solve(
    window: Window,
    start: Start,
    options: SolveOptions,
    limits: Limits,
    certifies: boolean,
  ): Solution {
    const { preset } = this.problem;
    const proposal = this.sweep(window, start, options, limits);
    const { iterations = 0, gap = Infinity, status } = proposal?.summary ?? {};
    const hasMoved = proposal && iterations > 0 && gap < Infinity;
    if (hasMoved && !certifies && status !== "numerical-error") return proposal;
    // A start that was not moved is kept to the bit.
    const { x, y } = hasMoved
      ? { x: proposal.x.slice(), y: proposal.y.slice() }
      : this.startOn(window, start);
    const solution = solveModel(this.modelOn(window, x), { ...options, y0: y }, preset, limits);
    if (this.isSingle && !certifies) solution.y.set(solution.y.map((entry) => WITHIN * entry));
    return proposal ? { ...solution, summary: { ...solution.summary, backend: "simd" } } : solution;
  }

  /** The objective and the gap of a pair on the whole picture, in double precision. Both are sums over tiles. */
  bracket(tiles: Window[], pair: Pick<Solution, "x" | "y">): Bracket {
    const { picture, reach, swept } = this.problem;
    const total = (
      shareOf: (tile: Window, window: Window) => Partial<Bracket> | undefined,
    ): Bracket => {
      const shares = tiles.map((tile) => shareOf(tile, widened(tile, reach + 1, picture.grid)));
      const sum = (name: keyof Bracket): number =>
        shares.reduce((all, share) => all + (share?.[name] ?? Number.NaN), 0);
      return { objective: sum("objective"), gap: sum("gap"), rounding: sum("rounding") };
    };
    const measured = total((tile, window) => this.load(window, pair, false, tile)?.measure());
    // A dual on its balls may be past them by rounding, which only the general functions allow for.
    // They split the gap among the tiles in another way, so the two kinds of share cannot be mixed.
    if (!swept || !(measured.gap < Infinity))
      return total((tile, window) => this.shareOf(tile, window, pair));
    const brightest = Math.max(...swept.extremes.map(Math.abs));
    return { ...measured, rounding: ROUNDING * swept.weight * brightest * picture.samples.length };
  }

  private shareOf(tile: Window, window: Window, { x, y }: Pick<Solution, "x" | "y">): Bracket {
    const { layout, whole } = this;
    const { dualLayout } = this.problem;
    const near = pointOf(
      () => this.modelOn(window),
      crop(x, layout, whole, window),
      crop(y, dualLayout, whole, window),
    );
    return bracketAt(this.modelOn(tile))({
      x: crop(near.x, layout, window, tile),
      y: crop(near.y, dualLayout, window, tile),
      Kx: crop(near.Kx, dualLayout, window, tile),
      KTy: crop(near.KTy, layout, window, tile),
    });
  }

  private sweep(
    window: Window,
    start: Start,
    options: SolveOptions,
    limits: Limits,
  ): Solution | undefined {
    const { preset, swept } = this.problem;
    const sweeps = this.load(window, start, this.isSingle);
    if (!sweeps || !swept) return undefined;
    // A step of no length projects y.
    if (start.y) sweeps.run([[0, 0, 0]]);
    const epsilon = this.isSingle ? 2 ** -24 : Number.EPSILON;
    const rounding = epsilon * swept.weight * sweeps.unit * sweeps.picture.length;
    const setting = {
      preset,
      norm: swept.norm,
      rounding,
      expected: this.expected,
      term: () => this.modelOn(window),
    };
    const tolerance = SWEPT_SHARE * (options.tolerance ?? preset.tolerance);
    const summary = runSweeps(
      sweeps,
      setting,
      { ...options, tolerance },
      new Limits(options, limits),
    );
    this.expected = summary.iterations;
    return { summary, x: sweeps.picture, y: sweeps.dual };
  }

  private load(
    window: Window,
    { x, y }: Start,
    isSingle: boolean,
    tile = window,
  ): Sweeps | undefined {
    const { problem, workshop, layout, whole } = this;
    const { picture, swept, dualLayout } = problem;
    if (!swept || !this.isSwept) return undefined;
    const within = (axis: keyof Window): Span => [
      tile[axis][0] - window[axis][0],
      tile[axis][1] - window[axis][0],
    ];
    const measured = { rows: within("rows"), columns: within("columns") };
    const sweeps = Sweeps.open(gridOf(picture.grid, window), swept, {
      workshop,
      isSingle,
      measured,
    });
    sweeps?.load("data", (out) => crop(picture.samples, layout, whole, window, out));
    if (x) sweeps?.load("picture", (out) => crop(x, layout, whole, window, out));
    if (y) sweeps?.load("dual", (out) => crop(y, dualLayout, whole, window, out));
    return sweeps;
  }

  private partOn(window: Window): Picture {
    const { picture } = this.problem;
    const grid = gridOf(picture.grid, window);
    if (grid.width === picture.grid.width && grid.height === picture.grid.height) return picture;
    return { grid, samples: crop(picture.samples, this.layout, this.whole, window) };
  }
}
