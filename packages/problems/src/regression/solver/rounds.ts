import type { Progress, SolveOptions, State, Status, Summary } from "@grpda/core";
import { Certificate, isAuto, type Pair, type Tolerances } from "@grpda/core/internal";
import { Course } from "../../course.js";
import { gather } from "../gather.js";
import type { Basis } from "../polish/basis.js";
import { Polisher } from "../polish/polisher.js";
import type { Columns } from "./columns.js";
import { Gap } from "./gap.js";
import { type Objective, productOf } from "./objective.js";
import { residualsAt } from "./residuals.js";
import { firstBeta, solveObjective, tolerancesOf } from "./solve-objective.js";
import { WorkingSet } from "./working-set.js";

/** While groups are left waiting, a working set is solved to this share of the whole gap. */
const SHARE_OF_GAP = 0.1;
/** How often a round may be repeated at half the tolerance, when only rounding keeps the gap open. */
const RETRIES = 10;

/**
 * One solve: rounds on a growing set of groups, until the gap of the whole objective closes.
 * A named method gets every group at once, and its primal point is not polished.
 */
export class Rounds {
  private readonly whole: Objective;
  private readonly columns: Columns;
  private readonly basis: Basis;
  private readonly options: SolveOptions;
  private readonly gap: Gap;
  private readonly certificate = new Certificate();
  private readonly course: Course;

  /** @param basis That of the last vertex, in the coordinates of the whole. */
  constructor(whole: Objective, columns: Columns, basis: Basis, options: SolveOptions) {
    this.whole = whole;
    this.columns = columns;
    this.basis = basis;
    this.options = options;
    this.gap = new Gap(whole);
    this.course = new Course(options);
  }

  /** @param isNear Whether the start is the answer to a problem like this one. */
  run(start: Pair, isNear: boolean): Pair & { summary: Summary } {
    const { whole, certificate, gap, options, course } = this;
    const { tolerance, absoluteTolerance } = tolerancesOf(options);
    const canAccept = tolerance > 0 || absoluteTolerance > 0;
    const set = new WorkingSet(whole.penalty, !isAuto(options) || !canAccept);
    let pair = start;
    for (let round = 0, retries = 0; ; round++) {
      const Kz = productOf(whole.K, pair.x);
      gap.certify(pair.x, Kz, pair.y, { tolerance, absoluteTolerance }, certificate);
      options.onProgress?.(course.progress(certificate));
      if (canAccept && certificate.holds) return this.answer("optimal", pair.x, Kz);
      const ending = course.ending() ?? (retries > RETRIES ? "numerical-error" : undefined);
      if (ending) return this.answer(ending, pair.x, Kz);

      const groups = set.grow(pair.x, gap.KTy, this.basis.coordinates);
      if (round > 0 && set.joined === 0) retries++;
      const rough = set.waiting > 0 ? SHARE_OF_GAP * certificate.gap : 0;
      const goal = {
        tolerance: tolerance / 2 ** retries,
        absoluteTolerance: absoluteTolerance / 2 ** retries + rough,
      };
      pair = this.round(groups, pair, goal, isNear || round > 0);
    }
  }

  private round(
    groups: readonly number[],
    from: Pair,
    tolerances: Tolerances,
    isNear: boolean,
  ): Pair {
    const { whole, columns, basis, options } = this;
    const { penalty, coordinates } = whole.penalty.restrict(groups);
    const { release, ...products } = columns.select(coordinates);
    const part = { ...whole, ...products, penalty };
    const expand = (x: Float64Array): Float64Array => {
      const z = new Float64Array(whole.K.columns);
      for (let j = 0; j < x.length; j++) z[coordinates[j]] = x[j];
      return z;
    };
    const isLate = (): boolean => this.course.ending() !== undefined;
    const polisher = new Polisher(part, {
      tolerances,
      movesPrimal: isAuto(options),
      basis,
      isLate,
    });
    const start = { x: gather(from.x, coordinates), y: from.y };
    basis.rename((j) => coordinates.indexOf(j));
    const finished = isNear ? polisher.finish(start.x) : undefined;
    const { x, y } = finished?.holds
      ? finished.pair
      : this.iterate(part, start, tolerances, polisher, expand);
    basis.rename((j) => coordinates[j]);
    release?.();
    return { x: expand(x), y };
  }

  private iterate(
    part: Objective,
    start: Pair,
    tolerances: Tolerances,
    polisher: Polisher,
    expand: (x: Float64Array) => Float64Array,
  ): Pair {
    const { options, course, columns } = this;
    const { onProgress, stop } = options;
    // A working set's own gap proves nothing about the whole.
    const isWhole = part.K.columns === this.whole.K.columns;
    const progress = (own: Progress): Progress =>
      course.progress(isWhole ? own : this.certificate, own.iteration);
    const shown = (state: State): State => ({
      ...state,
      ...progress(state),
      x: columns.toCoefficients(expand(state.x)).coefficients,
      get KTy(): Float64Array {
        return columns.slopesOfCoefficients(state.y);
      },
    });
    const result = solveObjective(
      part,
      {
        beta: isAuto(options) ? firstBeta(part) : undefined,
        ...options,
        ...tolerances,
        x0: start.x,
        y0: start.y,
        ...course.limits(),
        onProgress: onProgress && ((own) => onProgress(progress(own))),
        stop: stop && ((state) => stop(shown(state))),
      },
      polisher,
    );
    course.count(result);
    if (result.status !== "optimal") course.end(result.status);
    return result;
  }

  private answer(status: Status, x: Float64Array, Kz: Float64Array): Pair & { summary: Summary } {
    const { whole } = this;
    const { objective, gap, error, threshold } = this.certificate;
    const y = this.gap.dual;
    const summary: Summary = {
      ...{ status, objective, certificate: "gap", error, threshold },
      gap: gap < Infinity ? gap : undefined,
      ...residualsAt(whole, x, Kz, y),
      ...this.course.summary(),
      backend: whole.K.backend,
      products: this.columns.takeProducts(),
    };
    return { x, y, summary };
  }
}
