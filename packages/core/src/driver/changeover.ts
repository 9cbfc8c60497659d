import type { LinearOperator } from "@grpda/linalg";
import { affordableEntries, analyseGraph, type Graph } from "../graph/graph.js";
import { hasIterativeProx } from "../graph/graph-form.js";
import { stepCost } from "../graph/graph-system.js";
import { type CentralPath, pathEpochOf } from "../layers/central-path.js";
import { type Experience, Factorised } from "../layers/factorised.js";
import type { Method } from "../methods/method.js";
import { type Pair, type Point, zeroPair } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { ANALYSIS, CHANGEOVER } from "../tuning/schedules.js";
import { CALL_COST, productCost, spectralCost, VECTOR_COST } from "./costs.js";

/** What one solve hands to the next. */
export interface Memory extends Experience {
  /** The analysis and the factor's memory. The run that uses it takes it away. */
  graph: Graph | undefined;
}

export interface ChangeoverSettings {
  /** The problem, with the K that can give its entries. */
  readonly saddle: Saddle;
  /** The same K, with a count of its products. */
  readonly countedK: LinearOperator;
  readonly factorize: boolean | undefined;
  /** Whether the golden-ratio iteration may run in the factorised metric. A named method may not. */
  readonly mayIterate: boolean;
  /** Whether the plain iteration runs in one fused sweep. */
  readonly isFused: boolean;
  readonly memory: Memory | undefined;
  /** Breaks off an analysis or a factorisation. The plain method then takes the last step. */
  readonly mustStop: () => boolean;
}

/**
 * Runs a plain method until the work done says that a factorisation will pay, and then the
 * factorised iteration. If that stalls the two take turns, and if it breaks down the first goes on.
 */
export class Changeover implements Method {
  /** Undefined until the system has been analysed, and for good if it would not fit. */
  factorised: Factorised | undefined;
  isFactorising = false;
  /** The work of one plain iteration. */
  readonly plainCost: number;
  private readonly plain: Method;
  private readonly settings: ChangeoverSettings;
  private readonly analysisCost: number;
  /** The work that must have been done before it. */
  private readonly analysisWait: number;
  private graph: Graph | undefined;
  private canAnalyse: boolean;
  private plainIterations = 0;
  /** The plain iteration before which there is no changeover. */
  private waitUntil = 0;
  private readonly history: { iteration: number; error: number }[] = [];
  private refusedBudget = 0;
  private patience: number = CHANGEOVER.beforeOtherSteps;
  private nextOtherSteps = 0;
  private nextTurn: number = CHANGEOVER.beforeTurn.withBlocks;
  private milestone = { iteration: 0, error: Infinity };

  constructor(plain: Method, settings: ChangeoverSettings) {
    const { K, g, fConjugate } = settings.saddle;
    const entries = settings.factorize === false ? undefined : affordableEntries({ K });
    const lines = K.rows + K.columns;
    const products = 2 * productCost(K, entries ?? lines);
    this.plain = plain;
    this.settings = settings;
    const proxes = spectralCost(g, K.columns) + spectralCost(fConjugate, K.rows);
    // A K with one entry a row gains nothing from a factor, and a spectral prox allows only one
    // step for all its coordinates.
    const isPointless = proxes > 0 && (entries ?? 0) <= K.rows && !settings.factorize;
    this.canAnalyse = entries !== undefined && !isPointless;
    this.plainCost = settings.isFused
      ? 0.5 * products + 0.2 * (VECTOR_COST * lines + CALL_COST)
      : products + proxes + VECTOR_COST * lines + CALL_COST;
    const leastCost = ANALYSIS.entryCost * (entries ?? 0) + ANALYSIS.lineCost * lines;
    this.analysisCost =
      leastCost * Math.min(Math.max(lines / ANALYSIS.fill.lines, 1), ANALYSIS.fill.most);
    // An analysis may be in vain, so it must not cost an easy problem more than its iterations do.
    this.analysisWait = settings.isFused ? this.earning(this.analysisCost) : leastCost;
  }

  get tau(): number {
    return this.active.tau;
  }

  get beta(): number {
    return this.active.beta;
  }

  get weight(): number {
    return this.active.weight;
  }

  get extraTrials(): number {
    return this.plain.extraTrials;
  }

  /** All the work so far, but for the checks. */
  get work(): number {
    return this.plainIterations * this.plainCost + (this.factorised?.system.work ?? 0);
  }

  /** The central path, while the iteration follows it. */
  get path(): CentralPath | undefined {
    return this.isFactorising ? this.factorised?.path : undefined;
  }

  private get active(): Method {
    return this.isFactorising && this.factorised ? this.factorised : this.plain;
  }

  step(): boolean {
    if (this.isFactorising && this.factorised?.step()) return true;
    if (this.isFactorising) this.abandon();
    this.plainIterations++;
    if (this.plain.step()) return true;
    // The factorised metric has units of its own, and may get on where this one overflowed.
    const graph = this.settings.mayIterate && !this.factorised ? this.analyse() : undefined;
    if (!graph) return false;
    this.isFactorising = true;
    return this.begin(graph, zeroPair(this.settings.saddle.K)).step();
  }

  current(): Point {
    return this.active.current();
  }

  /** Gives up the factorised iteration for good. False if it was not running. */
  abandon(): boolean {
    const wasFactorising = this.isFactorising;
    this.isFactorising = false;
    this.waitUntil = Infinity;
    return wasFactorising;
  }

  /**
   * Decides who iterates next.
   *
   * @param error The error of the best point so far, over the threshold that it must reach.
   */
  review(error: number, best: Pair): void {
    if (!this.settings.mayIterate || this.plainIterations < this.waitUntil) return;
    if (this.isFactorising) this.reviewFactorised(error, best);
    else if (this.willPay(error)) this.change(error);
  }

  /** Makes the factorised form, if that and a few factorisations cost no more than this. */
  prepare(budget: number): Factorised | undefined {
    if (this.factorised || this.analysisCost > budget) return this.factorised;
    const graph = this.analyse(budget);
    return graph && CHANGEOVER.typical.factorizations * graph.matrix.cost.factor <= budget
      ? this.begin(graph)
      : undefined;
  }

  /** Changes over now, if the factorised form has been made. */
  change(error: number): void {
    const { factorised, settings } = this;
    if (!factorised || !settings.mayIterate || this.isFactorising) return;
    if (this.plainIterations < this.waitUntil) return;
    this.isFactorising = true;
    this.milestone = { iteration: factorised.iteration, error };
    this.nextOtherSteps = factorised.iteration + this.patience;
  }

  /** @param keepsAnalysis It holds much memory, so only a solve that is one of a series keeps it. */
  handOver(keepsAnalysis: boolean): Memory | undefined {
    const { factorised } = this;
    if (!keepsAnalysis) this.graph?.matrix.release();
    if (!factorised) return this.settings.memory;
    return { ...factorised.experience(), graph: keepsAnalysis ? this.graph : undefined };
  }

  private willPay(error: number): boolean {
    const { factorised, settings, plainIterations, plainCost, analysisCost } = this;
    if (factorised?.iteration) return true;
    if (!this.canAnalyse && !this.graph) return false;
    const isAsked = settings.factorize === true || settings.memory !== undefined;
    if (plainIterations === 0 && (isAsked || hasIterativeProx(settings.saddle))) {
      return this.prepare(Infinity) !== undefined;
    }
    const spent = plainIterations * plainCost;
    const remaining = this.remainingIterations(error) * plainCost;
    const isEarly = spent < this.analysisWait || remaining < ANALYSIS.worth * analysisCost;
    const { factorizations, iterations, epochs } = CHANGEOVER.typical;
    // A factor that was refused costs at least the ceiling that it broke.
    const leastCost = (epochs * ANALYSIS.retry * this.refusedBudget) / factorizations;
    if (!this.graph && (isEarly || spent < this.earning(leastCost))) return false;
    const graph = this.analyse(spent);
    if (!graph) return false;
    const { factor } = graph.matrix.cost;
    const cost =
      graph.form.blocks.starts.length === 0
        ? epochs * (factor + pathEpochOf(graph) * stepCost(graph))
        : factorizations * factor + iterations * stepCost(graph);
    const pays = remaining > cost && spent >= this.earning(cost);
    if (pays && !factorised) this.begin(graph);
    return pays;
  }

  private earning(cost: number): number {
    if (!this.settings.isFused) return cost * CHANGEOVER.earned;
    const { breakEven, least, most } = CHANGEOVER.earnedByHalpern;
    return cost * Math.min(Math.max(cost / breakEven, least), most);
  }

  /** At the rate at which the error fell over the second half of the run. */
  private remainingIterations(error: number): number {
    const { history, plainIterations } = this;
    history.push({ iteration: plainIterations, error });
    while (history.length > 1 && history[1].iteration <= plainIterations / 2) history.shift();
    const rate = Math.log(history[0].error / error) / (plainIterations - history[0].iteration);
    return rate > 0 && rate < Infinity ? (CHANGEOVER.slowing * Math.log(error)) / rate : Infinity;
  }

  private reviewFactorised(error: number, best: Pair): void {
    const { factorised, milestone } = this;
    if (!factorised) return;
    const { iteration } = factorised;
    // The coordinates of a block share one step, which can hold this iteration back. So the plain
    // one gets turns whatever the error does.
    const isOverdue = factorised.graph.form.blocks.starts.length > 0 && iteration >= this.nextTurn;
    if (isOverdue || iteration > 2 * milestone.iteration + CHANGEOVER.beforeTurn.stalled) {
      this.isFactorising = false;
      this.nextTurn = 2 * iteration;
      this.waitUntil = Math.max(factorised.system.work / this.plainCost, 2 * this.plainIterations);
    } else if (error <= milestone.error / 2) {
      this.milestone = { iteration, error };
      this.nextOtherSteps = iteration + this.patience;
    } else if (iteration >= this.nextOtherSteps) {
      if (factorised.tryOtherSteps(best)) this.patience *= 2;
      this.nextOtherSteps = iteration + this.patience;
    }
  }

  /** @param budget The work that the factorisations of a solve may take. */
  private analyse(budget: number = Infinity): Graph | undefined {
    if (this.graph || !this.canAnalyse || budget < this.refusedBudget * ANALYSIS.retry)
      return this.graph;
    const { saddle, memory, mustStop } = this.settings;
    const flops =
      (ANALYSIS.retry * ANALYSIS.flopsPerUnit * budget) / CHANGEOVER.typical.factorizations;
    this.canAnalyse = flops < ANALYSIS.maxFlops;
    this.refusedBudget = budget;
    this.graph = analyseGraph(saddle, Math.min(flops, ANALYSIS.maxFlops), memory?.graph, mustStop);
    if (memory) memory.graph = undefined;
    return this.graph;
  }

  private begin(graph: Graph, start: Pair = this.plain.current()): Factorised {
    const { settings } = this;
    this.factorised = new Factorised(
      { ...settings.saddle, K: settings.countedK },
      graph,
      start,
      settings.memory,
      settings.mustStop,
    );
    return this.factorised;
  }
}
