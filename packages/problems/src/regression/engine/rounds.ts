import type { MethodName, Progress, Result, SolvedBy, SolveOptions, State } from "@grpda/core";
import { DEFAULT_TOLERANCE, isAuto, type Limits, type Pair } from "@grpda/core/internal";
import { countNonzeros, gather, scatter } from "@grpda/linalg/internal";
import type { Design } from "../data/design.js";
import type { Finisher } from "../finishers/finisher.js";
import { DESIGN, SCHEDULE, WORKING_SET } from "../tuning.js";
import { type Certified, Incumbent } from "./incumbent.js";
import { corrected, iterate } from "./iterate.js";
import { adjointOf, type Objective, Primal } from "./objective.js";
import { Polishing } from "./polishing.js";
import { WorkingSets } from "./working-set.js";

/** The layers around the method. Each is on by default for "auto", and off for a named method. */
export interface LassoLayers {
  /** Iterate on a few columns at a time. */
  readonly workingSet?: boolean;
  /** Set aside the columns that the gap proves to be zero. */
  readonly screening?: boolean;
  /** Finish by solving the linear system on the support. */
  readonly polish?: boolean;
}

export interface Start {
  readonly primal: Primal;
  /** A guess at the dual point. */
  readonly y?: Float64Array;
  /** Whether polishing goes before the first round. */
  readonly isNear: boolean;
  /** Whether it is the answer at a clearly different λ, and so not worth a gap before it is polished. */
  readonly isStale?: boolean;
  /** What gets the credit if the start is already certified. */
  readonly solvedBy: SolvedBy;
  /** What it took to find, which counts as this solve's. */
  readonly work?: ReturnType<Limits["summary"]>;
}

/** A round ends by its `stop` alone. */
const UNLIMITED = {
  tolerance: 0,
  absoluteTolerance: 0,
  maxIterations: Infinity,
  timeLimit: undefined,
};

/** One solve: rounds of the method on working sets, with polishing as the work done pays for it. */
export class Rounds {
  readonly incumbent: Incumbent;
  method: MethodName;
  private readonly design: Design;
  private readonly objective: Objective;
  private readonly layers: Required<LassoLayers>;
  private readonly options: SolveOptions;
  private readonly limits: Limits;
  private readonly polishing: Polishing;
  private readonly sets: WorkingSets;
  private beta: number | undefined;
  private hasSettled = false;

  constructor(
    { design, finishers }: { design: Design; finishers: readonly Finisher[] },
    objective: Objective,
    given: SolveOptions & LassoLayers,
    limits: Limits,
  ) {
    const isOn = isAuto(given) && objective.penalty.blocks !== undefined;
    const { workingSet = isOn, screening = isOn, polish = isOn, ...options } = given;
    const {
      tolerance = DEFAULT_TOLERANCE,
      absoluteTolerance = 0,
      method = "auto",
      threads,
    } = options;
    this.design = design;
    this.objective = objective;
    this.layers = { workingSet, screening, polish };
    this.options = options;
    this.limits = limits;
    const incumbent = new Incumbent(objective, { tolerance, absoluteTolerance }, limits);
    const sets = new WorkingSets(design, objective);
    const terms = { objective, incumbent, sets, threads, isOver: () => this.isOver() };
    this.incumbent = incumbent;
    this.sets = sets;
    this.polishing = new Polishing(polish ? finishers : [], terms);
    this.method = method === "auto" ? "grpda-l" : method;
    this.beta = options.beta;
  }

  run(start: Start): Certified {
    const { incumbent, objective, layers, sets, options, polishing } = this;
    if (!layers.workingSet && !layers.screening && !layers.polish) return this.runWhole(start);
    incumbent.source = start.solvedBy;
    if (start.y && (!start.isNear || objective.loss.kinks)) incumbent.offer(start.primal, start.y);
    if (!incumbent.isSatisfied && !objective.loss.kinks && !start.isStale)
      incumbent.consider(start.primal);
    let { primal } = start;
    // Along a path the factorisation is at hand, and a few corrections often do.
    if (start.isNear && !this.isOver()) primal = polishing.polish(primal);
    if (primal === start.primal) incumbent.source = start.solvedBy;
    let point = incumbent.isSatisfied ? this.best : incumbent.offer(primal);
    if (objective.loss.kinks) point = this.best;
    options.onProgress?.(this.progress());
    for (let size = layers.workingSet ? WORKING_SET.first : Infinity; !this.isOver(); ) {
      if (layers.screening) sets.screen(point);
      const seen = { z: point.primal.z, KTy: point.KTy, t: point.certificate.dualScale };
      const { coordinates, isWhole } = sets.choose(seen, size);
      const before = this.best.certificate.gap;
      polishing.crowd = isWhole ? Infinity : WORKING_SET.crowded * coordinates.length;
      const end = this.round(point, coordinates, isWhole);
      point = this.after(end);
      if (countNonzeros(end.x) >= polishing.crowd) {
        size = Math.max(size, WORKING_SET.crowdedGrowth * countNonzeros(point.primal.z));
      }
      if (this.best.certificate.gap > 2 * WORKING_SET.decay * before) {
        size = Math.max(size, 2 * coordinates.length);
      }
      options.onProgress?.(this.progress());
    }
    return this.best;
  }

  private get best(): Certified {
    return this.incumbent.best as Certified;
  }

  private isOver(iterationsUnderWay?: number): boolean {
    return this.limits.ending(iterationsUnderWay) !== undefined || this.incumbent.isSatisfied;
  }

  /** Certifies and polishes the end of a round, and returns the point to go on from. */
  private after(end: Pair): Certified {
    const { incumbent, objective, polishing } = this;
    const { kinks } = objective.loss;
    const isDue = !this.isOver() && polishing.due(countNonzeros(end.x)) !== undefined;
    const primal = new Primal(objective, end.x);
    incumbent.source = "iteration";
    if (!kinks) incumbent.consider(primal);
    if (isDue && !kinks) return incumbent.offer(polishing.polish(primal));
    const point = incumbent.offer(primal, end.y);
    // A vertex short of the optimum has a poor dual point, so the iteration keeps its own.
    if (isDue) polishing.polish(primal);
    return point;
  }

  private round(point: Certified, coordinates: readonly number[], isWhole: boolean): Pair {
    const { options, limits, polishing, design } = this;
    const { loss, scale } = this.objective;
    const widen = (x: Float64Array): Float64Array => scatter(x, coordinates, design.K.columns);
    let [x, y] = [gather(point.primal.z, coordinates), point.y];
    if (coordinates.length === 0) {
      // An empty round counts too, so that the iteration limit ends the loop.
      limits.count({ iterations: 1 });
      return { x: widen(x), y };
    }
    const isLarge = design.isDense && design.cost(coordinates.length) >= DESIGN.leastLarge;
    const isSingle = isLarge && isAuto(options) && design.K.backend === "simd" && !!loss.quadratic;
    const selected = design.select(coordinates, { isSingle, threads: options.threads });
    const known = { x, y, Kx: point.primal.eta, KTy: gather(point.KTy, coordinates) };
    const part = this.sets.restrict(coordinates, isSingle ? corrected(selected, known) : selected);

    const { gap, threshold } = this.best.certificate;
    // With no column left to bring in, there is no reason to pause.
    const goal = isWhole ? threshold / 2 : WORKING_SET.decay * gap;
    // The whole problem is certified, and rounding corrected, at least each time that the run doubles.
    const longest = Math.max(WORKING_SET.longRound, limits.iterations);
    const kind = loss.quadratic ? "quadratic" : design.outputs > 1 ? "multinomial" : "other";
    const rowWork = SCHEDULE.rowWork[kind];
    const cost = 2 * (design.cost(coordinates.length) + rowWork * (part.K.rows + part.K.columns));
    const stop = (state: State): boolean => {
      polishing.countIteration(cost);
      if (options.stop?.(this.shown(state, widen(state.x), this.progress(state.iteration)))) {
        limits.end("stopped");
      }
      if (!this.isOver(state.iteration) && state.iteration < longest) {
        if (state.iteration % WORKING_SET.leastRound !== 0) return false;
        const support = countNonzeros(state.x);
        const enough = support >= polishing.crowd ? WORKING_SET.crowdedDecay * gap : goal;
        if (state.error > enough && !polishing.due(support)) return false;
      }
      [x, y, this.beta] = [state.x.slice(), state.y.slice(), state.beta];
      return true;
    };
    const run = iterate(
      part,
      {
        ...options,
        ...UNLIMITED,
        x0: x,
        y0: y,
        beta: this.beta,
        scaling: false,
        stop,
        onProgress: ({ iteration }) => options.onProgress?.(this.progress(iteration)),
      },
      {
        isSingle,
        age: this.hasSettled ? limits.iterations : 0,
        scale: { gain: 1, x: scale.z, y: scale.y },
      },
    );
    const result = run.result();
    selected.release();
    this.hasSettled ||= result.iterations >= WORKING_SET.longRound;
    this.count(result);
    if (result.status === "numerical-error") limits.end(result.status);
    return { x: widen(x), y };
  }

  /** With no layer around it, the method has all the columns, and its own limits and reports. */
  private runWhole(start: Start): Certified {
    const { objective, options, limits, incumbent } = this;
    const { stop } = options;
    const run = iterate(objective, {
      beta: isAuto(options) ? (objective.scale.y / objective.scale.z) ** 2 : undefined,
      ...options,
      ...limits.left(),
      x0: start.primal.z,
      y0: start.y ?? start.primal.slopes,
      stop: stop && ((state) => stop(this.shown(state, state.x, state))),
    });
    const result = run.result();
    this.count(result);
    limits.end(result.status === "optimal" ? "numerical-error" : result.status);
    const [primal, { y }] = [new Primal(objective, result.x), result];
    incumbent.source = result.solvedBy === "start" ? start.solvedBy : result.solvedBy;
    if (objective.penalty.fenchelGap) return incumbent.offer(primal, y);
    const { certificate } = run.incumbent;
    // y is returned as the run left it, and the run's verdict stands.
    certificate.dualScale = 1;
    if (result.status === "optimal")
      certificate.threshold = Math.max(result.threshold, result.error);
    const KTy = adjointOf(objective.K, y);
    incumbent.best = { primal, y, KTy, certificate, solvedBy: incumbent.source };
    return incumbent.best;
  }

  /** The design counts the products. */
  private count({ iterations, extraTrials, restarts, method }: Result): void {
    this.limits.count({ iterations, extraTrials, restarts });
    this.method = method;
  }

  private progress(iterationsUnderWay: number = 0): Progress {
    const { objective, gap, error, threshold } = this.best.certificate;
    const { iterations, seconds } = this.limits;
    return {
      iteration: iterations + iterationsUnderWay,
      seconds,
      objective,
      gap,
      error,
      threshold,
    };
  }

  /** A state in the user's terms. Kᵀy costs a product, so it waits until it is read. */
  private shown(state: State, z: Float64Array, progress: Progress): State {
    const { design } = this;
    const { extraTrials, products } = this.limits;
    return {
      ...state,
      ...progress,
      x: design.coefficients(z),
      extraTrials: extraTrials + state.extraTrials,
      products: products + design.products,
      get KTy(): Float64Array {
        return design.slopesOfCoefficients(state.y);
      },
    };
  }
}
