import type { MethodName, Progress, SolveOptions, State, Status } from "@grpda/core";
import { DEFAULT_MAX_ITERATIONS, DEFAULT_TOLERANCE } from "@grpda/core/internal";
import { oneForEach, toVector } from "@grpda/linalg/internal";
import { answerAt, type LassoResult } from "./answer.js";
import type { Design } from "./design.js";
import type { Judge, Judged, Primal } from "./judge.js";
import type { LassoLayers } from "./lasso-solver.js";
import { PolishBudget } from "./polish-budget.js";
import type { Polisher } from "./polisher.js";
import { Subproblem } from "./subproblem.js";
import type { Target } from "./target.js";
import { screen, workingSet } from "./working-set.js";

/** A round ends when its own gap is this share of the whole problem's, as in celer and skglm. */
const ROUND_DECAY = 0.3;
const FIRST_WORKING_SET = 10;
/** No round is shorter, and polishing waits for the first. */
const LEAST_ROUND = 10;
const LONG_ROUND = 500;
const COUNTS = ["iterations", "extraTrials", "restarts", "products"] as const;

export interface LassoParts {
  readonly design: Design;
  readonly target: Target;
  readonly judge: Judge;
  readonly polisher: Polisher;
}

/** One solve: rounds of the method on a working set, with polishing as the work done pays for it. */
export class Rounds {
  private readonly began = performance.now();
  private readonly parts: LassoParts;
  private readonly layers: Required<LassoLayers>;
  private readonly options: SolveOptions;
  private readonly counts = { iterations: 0, extraTrials: 0, restarts: 0, products: 0 };
  private method: MethodName;
  private beta: number | undefined;
  private ending: Status | undefined;
  private readonly budget: PolishBudget;

  constructor(parts: LassoParts, layers: Required<LassoLayers>, options: SolveOptions) {
    const { method = "auto" } = options;
    this.parts = parts;
    this.layers = layers;
    this.options = options;
    this.method = method === "auto" ? "grpda-l" : method;
    this.beta = options.beta;
    this.budget = new PolishBudget(parts.design, parts.polisher);
    this.counts.products = -parts.judge.products;
  }

  /** False if this problem has no gap to steer by. */
  begin(lambda: number, weights: Float64Array): boolean {
    const { tolerance = DEFAULT_TOLERANCE, absoluteTolerance = 0 } = this.options;
    return this.parts.judge.begin(lambda, weights, { tolerance, absoluteTolerance });
  }

  /** @param last The answer to the previous problem on this design. */
  run(last: Primal | undefined): LassoResult {
    const { design, judge } = this.parts;
    let point = this.start(last);
    // Along a path the factorisation is at hand, and a few corrections often do.
    if (last && this.isPolishDue(point.x) && !this.isOver()) point = this.polish(point);
    const isScreened = new Uint8Array(design.columns);
    for (let size = this.layers.workingSet ? FIRST_WORKING_SET : Infinity; !this.isOver(); ) {
      if (this.layers.screening) screen(point, judge.penalised, design.norms, isScreened);
      const { columns, isWhole } = workingSet(
        point,
        judge.penalised,
        design.norms,
        isScreened,
        size,
      );
      const before = this.best.certificate.gap;
      point = this.round(point, columns, isWhole);
      if (this.isPolishDue(point.x) && !this.isOver()) point = this.polish(point);
      if (this.best.certificate.gap > 2 * ROUND_DECAY * before)
        size = Math.max(size, 2 * columns.length);
      this.options.onProgress?.(this.progress(this.counts.iterations));
    }
    return this.result();
  }

  private start(last: Primal | undefined): Judged {
    const { design, judge } = this.parts;
    const { x0, y0 } = this.options;
    const given = x0 === undefined ? undefined : toVector(x0, "x0", oneForEach("columns", design));
    const x = given?.map((entry, j) => (design.norms[j] > 0 ? entry : 0));
    const primal = x ? judge.at(x) : (last ?? judge.at(new Float64Array(design.columns)));
    judge.offer(primal);
    if (y0 !== undefined) judge.offer(primal, toVector(y0, "y0", oneForEach("rows", design)));
    return this.best;
  }

  private round(point: Judged, columns: readonly number[], isWhole: boolean): Judged {
    const { design, target, judge } = this.parts;
    const { options, counts } = this;
    if (columns.length === 0) {
      counts.iterations++;
      return judge.offer(judge.at(new Float64Array(design.columns)));
    }
    const part = new Subproblem(design, columns);
    const { gap, threshold } = this.best.certificate;
    // With no column left to bring in, there is no reason to pause.
    const goal = isWhole ? threshold / 2 : ROUND_DECAY * gap;
    // The whole problem is judged, and rounding corrected, at least each time that the run doubles.
    const longest = Math.max(LONG_ROUND, counts.iterations);
    const { iterationCost } = part;
    let { x, y } = point;

    const stop = (state: State): boolean => {
      this.budget.countIteration(iterationCost);
      if (options.stop?.(this.wholeState(state, part.expand(state.x)))) this.ending = "stopped";
      const isLast = this.isOver(state.iteration) || state.iteration >= longest;
      if (!isLast && state.iteration % LEAST_ROUND !== 0) return false;
      if (!isLast && state.error > goal && !this.isPolishDue(state.x)) return false;
      [x, y, this.beta] = [part.expand(state.x), state.y.slice(), state.beta];
      return true;
    };
    const roundOptions: SolveOptions = {
      ...options,
      ...{ beta: this.beta, scaling: false, stop },
      ...{ tolerance: 0, absoluteTolerance: 0, maxIterations: Infinity, timeLimit: undefined },
      onProgress: ({ iteration }) =>
        options.onProgress?.(this.progress(counts.iterations + iteration)),
    };
    const mayRound = (options.method ?? "auto") === "auto" && !options.stop;
    const result = part.solve(target.values, judge, point, roundOptions, mayRound);
    for (const name of COUNTS) counts[name] += result[name];
    this.method = result.method;
    if (result.status === "numerical-error") this.ending = result.status;
    const primal = judge.at(x);
    const judged = judge.offer(primal);
    // Polishing has no use for the round's dual point, which would cost a product to judge.
    if (this.isPolishDue(primal.x) && !this.isOver()) return judged;
    return judge.offer(primal, y);
  }

  private isPolishDue(x: Float64Array): boolean {
    return this.layers.polish && this.budget.allows(x);
  }

  /** Keeps the polished point to go on from only if its objective is lower. */
  private polish(point: Judged): Judged {
    const polished = this.parts.polisher.polish(
      point,
      () => this.budget.credit < 0 || this.isOver(),
    );
    this.budget.countAttempt();
    return polished.certificate.objective < point.certificate.objective ? polished : point;
  }

  private isOver(iterationsUnderWay: number = 0): boolean {
    const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit } = this.options;
    if (!Number.isFinite(this.best.certificate.error)) this.ending ??= "numerical-error";
    if (this.counts.iterations + iterationsUnderWay >= maxIterations)
      this.ending ??= "iteration-limit";
    if (timeLimit !== undefined && this.seconds >= timeLimit) this.ending ??= "time-limit";
    return this.ending !== undefined || this.parts.judge.isSatisfied;
  }

  private get best(): Judged {
    return this.parts.judge.best as Judged;
  }

  private get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  private progress(iteration: number): Progress {
    const { objective, gap, error, threshold } = this.best.certificate;
    return { iteration, seconds: this.seconds, objective, gap, error, threshold };
  }

  /** A round's state on all the columns. Kᵀy costs a product, so it waits until it is read. */
  private wholeState(state: State, x: Float64Array): State {
    const { counts } = this;
    const { design, judge } = this.parts;
    return {
      ...state,
      ...this.progress(counts.iterations + state.iteration),
      x,
      extraTrials: counts.extraTrials + state.extraTrials,
      products: counts.products + judge.products + state.products,
      get KTy(): Float64Array {
        const KTy = new Float64Array(design.columns);
        design.operator.applyAdjoint(state.y, KTy);
        return KTy;
      },
    };
  }

  private result(): LassoResult {
    const { design, target, judge } = this.parts;
    return answerAt(
      this.best,
      { design, target, lambdas: judge.penalised.lambdas },
      {
        status: judge.isSatisfied ? "optimal" : (this.ending ?? "stopped"),
        method: this.method,
        ...this.counts,
        products: this.counts.products + judge.products,
        seconds: this.seconds,
      },
    );
  }
}
