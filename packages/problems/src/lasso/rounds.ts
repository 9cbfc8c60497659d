import type { SolveOptions, State } from "@grpda/core";
import { isAuto, type Pair } from "@grpda/core/internal";
import { multiplyAdjoint } from "@grpda/linalg";
import { countNonzeros, oneForEach, toVector } from "@grpda/linalg/internal";
import { NO_WORK } from "../counters.js";
import type { Course } from "../course.js";
import type { Design } from "../design/design.js";
import type { Target } from "../design/target.js";
import { expand } from "../design/unit-columns.js";
import { answerAt, type LassoResult } from "./answer.js";
import type { Judge, Judged, Primal } from "./judge.js";
import type { LassoLayers } from "./layers.js";
import { PolishBudget } from "./polish/polish-budget.js";
import type { Polisher } from "./polish/polisher.js";
import { Subproblem } from "./subproblem.js";
import { screen, workingSet } from "./working-set.js";

/** A round ends when its own gap is this share of the whole problem's, as in celer and skglm. */
const ROUND_DECAY = 0.3;
const FIRST_WORKING_SET = 10;
/** A working set is too small if the support fills this share of it. */
const CROWDED = 0.75;
/** Its round then ends early, and the next set is larger. */
const CROWDED_DECAY = 0.8;
const CROWDED_GROWTH = 3;
/** No round is shorter, and polishing waits for the first. */
const LEAST_ROUND = 10;
const LONG_ROUND = 500;

export interface LassoParts {
  readonly design: Design;
  readonly target: Target;
  readonly judge: Judge;
  readonly polisher: Polisher;
  readonly course: Course;
}

/** One solve: rounds of the method on a working set, with polishing as the work done pays for it. */
export class Rounds {
  private readonly parts: LassoParts;
  private readonly layers: Required<LassoLayers>;
  private readonly options: SolveOptions;
  private readonly budget: PolishBudget;
  private beta: number | undefined;
  private hasSettled = false;
  /** The support that would crowd the latest working set. */
  private crowd = Infinity;

  constructor(parts: LassoParts, layers: Required<LassoLayers>, options: SolveOptions) {
    this.parts = parts;
    this.layers = layers;
    this.options = options;
    this.budget = new PolishBudget(parts.design, parts.polisher);
    this.beta = options.beta;
  }

  /** @param last The answer to the previous problem on this design. */
  run(last: Primal | undefined): LassoResult {
    const { layers } = this;
    const { design, target, judge, course } = this.parts;
    const { penalised } = judge;
    let point = this.start(last);
    // Along a path the factorisation is at hand, and a few corrections often do.
    if (last && !this.isOver() && this.isPolishDue(point.x)) point = this.polish(point);
    const isScreened = new Uint8Array(design.columns);
    for (let size = layers.workingSet ? FIRST_WORKING_SET : Infinity; !this.isOver(); ) {
      if (layers.screening) screen(point, penalised, design.norms, isScreened);
      const { columns, isWhole } = workingSet(point, penalised, design.norms, isScreened, size);
      const before = judge.best.certificate.gap;
      const isFirst = course.counts.iterations === 0;
      this.crowd = isWhole ? Infinity : CROWDED * columns.length;
      const end = this.round(point, columns, isWhole);
      if (this.isOver() || !this.isPolishDue(end.x)) point = this.judged(end);
      // A first round is too short to be worth a pass over K, and polishing can do without one.
      else if (isFirst) point = this.polish(point, end.x);
      else point = this.polish(judge.offer(judge.at(end.x)));
      if (countNonzeros(end.x) >= this.crowd)
        size = Math.max(size, CROWDED_GROWTH * countNonzeros(point.x));
      if (judge.best.certificate.gap > 2 * ROUND_DECAY * before)
        size = Math.max(size, 2 * columns.length);
      this.options.onProgress?.(course.progress(judge.best.certificate));
    }
    const status = judge.isSatisfied ? "optimal" : (course.ending() ?? "stopped");
    const summary = {
      ...course.summary(),
      status,
      products: course.counts.products + judge.products,
    };
    return answerAt(judge.best, { design, target, lambdas: penalised.lambdas }, summary);
  }

  private start(last: Primal | undefined): Judged {
    const { design, judge } = this.parts;
    const { x0, y0 } = this.options;
    const given = x0 === undefined ? undefined : toVector(x0, "x0", oneForEach("columns", design));
    const x = given?.map((entry, j) => (design.norms[j] > 0 ? entry : 0));
    const primal = x ? judge.at(x) : (last ?? judge.at(new Float64Array(design.columns)));
    judge.offer(primal);
    if (y0 !== undefined) judge.offer(primal, toVector(y0, "y0", oneForEach("rows", design)));
    return judge.best;
  }

  private round(point: Judged, columns: readonly number[], isWhole: boolean): Pair {
    const { design, target, judge, course } = this.parts;
    const { options } = this;
    if (columns.length === 0) {
      // It must still bring the limit nearer.
      course.count({ ...NO_WORK, iterations: 1 });
      return { x: new Float64Array(design.columns), y: point.y };
    }
    const part = new Subproblem(design, columns);
    const { gap, threshold } = judge.best.certificate;
    // With no column left to bring in, there is no reason to pause.
    const goal = isWhole ? threshold / 2 : ROUND_DECAY * gap;
    // The whole problem is judged, and rounding corrected, at least each time that the run doubles.
    const longest = Math.max(LONG_ROUND, course.counts.iterations);
    const { iterationCost } = part;
    let { x, y } = point;

    const stop = (state: State): boolean => {
      this.budget.countIteration(iterationCost);
      if (options.stop?.(this.wholeState(state, expand(design, columns, state.x))))
        course.end("stopped");
      if (!this.isOver(state.iteration) && state.iteration < longest) {
        if (state.iteration % LEAST_ROUND !== 0) return false;
        const enough = countNonzeros(state.x) >= this.crowd ? CROWDED_DECAY * gap : goal;
        if (state.error > enough && !this.isPolishDue(state.x)) return false;
      }
      [x, y, this.beta] = [expand(design, columns, state.x), state.y.slice(), state.beta];
      return true;
    };
    const roundOptions: SolveOptions = {
      ...options,
      ...{ beta: this.beta, scaling: false, stop },
      ...{ tolerance: 0, absoluteTolerance: 0, maxIterations: Infinity, timeLimit: undefined },
      onProgress: ({ iteration }) =>
        options.onProgress?.(course.progress(judge.best.certificate, iteration)),
    };
    const mayRound = isAuto(options) && !options.stop;
    // After a long round β has settled, and the next goes on from it as one run would.
    const age = this.hasSettled ? course.counts.iterations : 0;
    const result = part.solve(target.values, judge, point, roundOptions, mayRound, age);
    this.hasSettled ||= result.iterations >= LONG_ROUND;
    course.count(result);
    if (result.status === "numerical-error") course.end(result.status);
    return { x, y };
  }

  /** Judges x with its residual, and then with y. */
  private judged({ x, y }: Pair): Judged {
    const { judge } = this.parts;
    const primal = judge.at(x);
    judge.offer(primal);
    return judge.offer(primal, y);
  }

  private isOver(iterationsUnderWay?: number): boolean {
    const { judge, course } = this.parts;
    if (!Number.isFinite(judge.best.certificate.error)) course.end("numerical-error");
    return course.ending(iterationsUnderWay) !== undefined || judge.isSatisfied;
  }

  private isPolishDue(x: Float64Array): boolean {
    if (!this.layers.polish) return false;
    const support = countNonzeros(x);
    return this.budget.allows(support, support >= this.crowd);
  }

  /** Keeps the polished point to go on from only if its objective is lower. */
  private polish(point: Judged, guess?: Float64Array): Judged {
    const { budget } = this;
    const polished = this.parts.polisher.polish(point, {
      guess,
      threads: this.options.threads,
      beginRound: () => budget.beginRound(),
      isOver: () => budget.isSpent || this.isOver(),
    });
    budget.countAttempt();
    return polished.certificate.objective < point.certificate.objective ? polished : point;
  }

  /** A round's state on all the columns. Kᵀy costs a product, so it waits until it is read. */
  private wholeState(state: State, x: Float64Array): State {
    const { design, judge, course } = this.parts;
    const { extraTrials, products } = course.counts;
    return {
      ...state,
      ...course.progress(judge.best.certificate, state.iteration),
      x,
      extraTrials: extraTrials + state.extraTrials,
      products: products + judge.products + state.products,
      get KTy(): Float64Array {
        return multiplyAdjoint(design.operator, state.y);
      },
    };
  }
}
