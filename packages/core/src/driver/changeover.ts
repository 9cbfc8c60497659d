import type { LinearOperator } from "@grpda/linalg";
import { affordableEntries, analyseGraph, type Graph } from "../graph/graph.js";
import { hasIterativeProx } from "../graph/graph-form.js";
import { stepCost } from "../graph/graph-system.js";
import { Factorised } from "../layers/factorised.js";
import type { Metric } from "../layers/learned-steps.js";
import type { Method } from "../methods/method.js";
import { type Pair, type Point, zeroPair } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { CALL_COST, productCost, VECTOR_COST } from "./costs.js";

/** What an analysis costs for each entry and for each line of K. */
const ANALYSIS = { entry: 60, line: 300 };
/** A typical factorised solve takes this many factorisations and iterations. */
const TYPICAL = { factorizations: 10, iterations: 200 };
/** Beyond this, one factorisation takes minutes. */
const MAX_FLOPS = 1e12;
/** The factorised iteration keeps its turn for this many iterations without halving the error. */
const PATIENCE = 1500;

/** What one solve hands to the next. */
export interface Memory {
  readonly metric: Metric;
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
}

/**
 * Runs a plain method until the work done says that a factorisation will pay, and then the
 * factorised iteration. If that stalls the two take turns, and if it breaks down the first goes on.
 */
export class Changeover implements Method {
  /** Undefined until the system has been analysed, and for good if it would not fit. */
  factorised: Factorised | undefined;
  isFactorising = false;
  private readonly plain: Method;
  private readonly settings: ChangeoverSettings;
  private readonly plainCost: number;
  private readonly analysisCost: number;
  private graph: Graph | undefined;
  private canAnalyse: boolean;
  private plainIterations = 0;
  /** The plain iteration before which there is no changeover. */
  private waitUntil = 0;
  private readonly history: { iteration: number; error: number }[] = [];
  private milestone = { iteration: 0, error: Infinity };

  constructor(plain: Method, settings: ChangeoverSettings) {
    const { K } = settings.saddle;
    const entries = settings.factorize === false ? undefined : affordableEntries({ K });
    const lines = K.rows + K.columns;
    const products = 2 * productCost(K, entries ?? lines);
    this.plain = plain;
    this.settings = settings;
    this.canAnalyse = entries !== undefined;
    this.plainCost = settings.isFused
      ? 0.5 * products + 0.2 * (VECTOR_COST * lines + CALL_COST)
      : products + VECTOR_COST * lines + CALL_COST;
    this.analysisCost = ANALYSIS.entry * productCost(K, entries ?? 0) + ANALYSIS.line * lines;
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
  review(error: number): void {
    if (!this.settings.mayIterate || this.plainIterations < this.waitUntil) return;
    if (this.isFactorising) this.reviewFactorised(error);
    else if (this.willPay(error)) this.change(error);
  }

  /** Makes the factorised form, if that and a few factorisations cost no more than this. */
  prepare(budget: number): Factorised | undefined {
    if (this.factorised || this.analysisCost > budget) return this.factorised;
    const graph = this.analyse();
    return graph && graph.saddle.cost.factor <= budget / 2 ? this.begin(graph) : undefined;
  }

  /** Changes over now, if the factorised form has been made. */
  change(error: number): void {
    const { factorised, settings } = this;
    if (!factorised || !settings.mayIterate || this.waitUntil === Infinity) return;
    this.isFactorising = true;
    this.milestone = { iteration: factorised.iteration, error };
  }

  /** @param keepsAnalysis It holds much memory, so only a solve that is one of a series keeps it. */
  memory(keepsAnalysis: boolean): Memory | undefined {
    const { factorised } = this;
    if (!factorised) return this.settings.memory;
    return { metric: factorised.metric.saved(), graph: keepsAnalysis ? this.graph : undefined };
  }

  private willPay(error: number): boolean {
    const { factorised, settings, plainIterations, plainCost, analysisCost } = this;
    if (factorised) return true;
    if (!this.canAnalyse && !this.graph) return false;
    const isAsked = settings.factorize === true || settings.memory !== undefined;
    if (plainIterations === 0 && (isAsked || hasIterativeProx(settings.saddle))) {
      return this.prepare(Infinity) !== undefined;
    }
    const spent = plainIterations * plainCost;
    const remaining = this.remainingIterations(error) * plainCost;
    if (!this.graph && (spent < 0.5 * analysisCost || remaining < 5 * analysisCost)) return false;
    const graph = this.analyse();
    if (!graph) return false;
    const factoring = TYPICAL.factorizations * graph.saddle.cost.factor;
    const iterating = TYPICAL.iterations * stepCost(graph);
    // An error often stands still and then drops, so a costly factor must also have been earned.
    const pays = remaining > factoring + iterating && spent >= 1 * factoring + 0.1 * iterating;
    if (pays) this.begin(graph);
    return pays;
  }

  /** At the rate at which the error fell over the second half of the run. */
  private remainingIterations(error: number): number {
    const { history, plainIterations } = this;
    history.push({ iteration: plainIterations, error });
    while (history.length > 1 && history[1].iteration <= plainIterations / 2) history.shift();
    const rate = Math.log(history[0].error / error) / (plainIterations - history[0].iteration);
    return rate > 0 ? Math.log(error) / rate : Infinity;
  }

  private reviewFactorised(error: number): void {
    const { factorised, milestone } = this;
    if (!factorised) return;
    if (error <= milestone.error / 2) this.milestone = { iteration: factorised.iteration, error };
    else if (factorised.iteration > 2 * milestone.iteration + PATIENCE) {
      this.isFactorising = false;
      this.waitUntil = Math.max(factorised.system.work / this.plainCost, 2 * this.plainIterations);
    }
  }

  private analyse(): Graph | undefined {
    if (!this.canAnalyse) return this.graph;
    const { saddle, memory } = this.settings;
    this.canAnalyse = false;
    this.graph = analyseGraph(saddle, MAX_FLOPS, memory?.graph);
    if (memory) memory.graph = undefined;
    return this.graph;
  }

  private begin(graph: Graph, start: Pair = this.plain.current()): Factorised {
    const { settings } = this;
    this.factorised = new Factorised(
      { ...settings.saddle, K: settings.countedK },
      graph,
      start,
      settings.memory?.metric,
    );
    return this.factorised;
  }
}
