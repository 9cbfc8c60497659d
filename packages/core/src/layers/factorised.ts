import { norm } from "@grpda/linalg/internal";
import { hasZeroG, moveFree, restartFree } from "../graph/free-coordinates.js";
import type { Graph } from "../graph/graph.js";
import type { GraphPoint } from "../graph/graph-form.js";
import { GraphSystem } from "../graph/graph-system.js";
import { piecesOf, type Staircases, staircasesOf } from "../graph/staircases.js";
import { Translation } from "../graph/translation.js";
import { GraphGrpda } from "../methods/graph-grpda.js";
import type { Method } from "../methods/method.js";
import type { Pair, Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { EPOCHS } from "../tuning/factorised.js";
import { AUTOMATIC_PSI } from "../tuning/iteration.js";
import { CentralPath, pathEpochOf } from "./central-path.js";
import { LearnedSteps, type Metric } from "./learned-steps.js";
import { isRestartDue } from "./restart-rule.js";

/** What a solve has learned, for another of the same shape. */
export interface Experience {
  readonly metric: Metric;
  readonly point: GraphPoint;
  /** The pieces that the point is on. New data move the point, but seldom to other pieces. */
  readonly pieces: Int32Array | undefined;
}

/**
 * The golden-ratio iteration in a factorised metric, which changes at each restart. The steps come
 * from the central path while there is one to follow, and else are learned from the moves.
 */
export class Factorised implements Method {
  readonly extraTrials = 0;
  readonly weight = 1;
  readonly graph: Graph;
  readonly system: GraphSystem;
  readonly metric: LearnedSteps;
  readonly translation: Translation;
  /** Undefined unless every function is piecewise linear or quadratic. */
  readonly stairs: Staircases | undefined;
  readonly pathEpoch: number;
  /** The pieces of a warm start. */
  readonly earlierPieces: Int32Array | undefined;
  /** The last point that the exact finish proposed, unless the iteration has gone on since. */
  finished: GraphPoint | undefined;
  path: CentralPath | undefined;
  iteration = 0;
  restarts = 0;
  private readonly method: GraphGrpda;
  private readonly anchor: GraphPoint;
  private readonly view: GraphPoint;
  private readonly shortestEpoch: number;
  private hasSubgradient = true;
  private isReviewed = false;
  private point: Point | undefined;
  private epochLength = 0;
  private firstError = 0;
  private lastError = Infinity;

  constructor(
    saddle: Saddle,
    graph: Graph,
    start: Pair,
    earlier?: Experience,
    mustStop?: () => boolean,
  ) {
    const vector = (): Float64Array => new Float64Array(graph.size);
    this.graph = graph;
    this.system = new GraphSystem(graph, mustStop);
    const ratio = this.system.factorCost / this.system.stepCost;
    this.shortestEpoch = Math.min(Math.max(EPOCHS.shortest.least, 2 * ratio), EPOCHS.shortest.most);
    this.translation = new Translation(saddle, this.system);
    this.anchor = { w: vector(), s: vector() };
    this.view = { w: vector(), s: vector() };
    this.translation.toGraph(start, this.anchor, earlier?.point);
    this.metric = new LearnedSteps(graph, this.anchor, earlier?.metric);
    this.method = new GraphGrpda(this.system, this.metric.steps, AUTOMATIC_PSI);
    this.method.w.set(this.anchor.w);
    this.method.s.set(this.anchor.s);
    this.stairs = staircasesOf(graph.form.G, graph.size);
    this.pathEpoch = pathEpochOf(graph);
    const isAlike = earlier?.point.w.length === graph.size;
    this.earlierPieces = isAlike && this.stairs ? earlier.pieces : undefined;
    if (!this.earlierPieces) this.takePath();
  }

  /** Starts on the central path, which discards even a good start. Only before the first step. */
  takePath(): void {
    if (this.stairs?.cornered) this.path = new CentralPath(this.graph, this.stairs, this.metric);
  }

  experience(): Experience {
    const { metric, stairs } = this;
    const point = this.finished ?? this.graphPoint();
    return {
      metric: metric.saved(),
      point,
      pieces: stairs && piecesOf(stairs, point, metric.steps),
    };
  }

  get tau(): number {
    return this.metric.overall;
  }

  get beta(): number {
    return AUTOMATIC_PSI / this.metric.overall ** 2;
  }

  step(): boolean {
    const { method } = this;
    if (this.epochLength === 0 && !this.beginEpoch()) return false;
    method.step(this.path ?? this.graph.form.blocks);
    this.point = undefined;
    this.finished = undefined;
    this.hasSubgradient = false;
    this.iteration++;
    this.epochLength++;
    return this.path ? this.reviewPath(this.path) : this.reviewMoves();
  }

  private reviewPath(path: CentralPath): boolean {
    if (this.iteration === 1) path.begin(this.method);
    if (this.epochLength < this.pathEpoch) return true;
    this.updateSubgradient();
    this.epochLength = 0;
    this.restarts++;
    this.isReviewed = true;
    if (!path.review(this.method) && (path.isWide || !this.isFactorAccurate())) {
      const { method, anchor } = this;
      method.w.set(anchor.w);
      method.s.set(anchor.s);
      method.v.set(anchor.s);
      method.move.fill(0);
      path.retreat();
    }
    return true;
  }

  /** Tests the factor on the present residual, where its errors show most if they caused it. */
  private isFactorAccurate(): boolean {
    const { system, method, view } = this;
    system.residual(method.w, method.v, view.w);
    system.checkNextSolve();
    system.solve(view.w);
    return system.inaccuracy <= EPOCHS.inaccurate && Number.isFinite(norm(view.w));
  }

  private reviewMoves(): boolean {
    if (this.epochLength === 1) this.firstError = this.error();
    if (this.epochLength < this.shortestEpoch || this.epochLength % EPOCHS.reviewEvery) return true;
    const { firstError, lastError, epochLength, iteration } = this;
    const error = this.error();
    this.lastError = error;
    if (!Number.isFinite(error)) return false;
    if (isRestartDue({ error, firstError, lastError, epochLength, iteration }, EPOCHS.longShare)) {
      this.updateSubgradient();
      this.metric.learn(this.anchor, this.method);
      if (this.system.inaccuracy > EPOCHS.inaccurate) this.metric.narrow();
      this.system.inaccuracy = 0;
      this.epochLength = 0;
      this.restarts++;
    }
    return true;
  }

  /**
   * For a stalled iteration: widens the spread of the steps, or else goes back to `best` with even
   * steps. True if it went back.
   */
  tryOtherSteps(best: Pair): boolean {
    if (this.path || this.metric.isRunningOff) return false;
    if (this.graph.form.blocks.starts.length === 0 && this.metric.widen()) return false;
    this.updateSubgradient();
    this.translation.toGraph(best, this.method);
    this.method.move.fill(0);
    this.metric.forget();
    this.point = undefined;
    this.refactor();
    return true;
  }

  /** Makes the next step factorise again, after the exact finish has overwritten the factor. */
  refactor(): void {
    this.epochLength = 0;
  }

  current(): Point {
    this.point ??= this.translation.toPoint(this.graphPoint());
    return this.point;
  }

  /** A point with Kᵀy = 0, if only that can close the gap. */
  dualFeasiblePoint(): Point | undefined {
    const isNeeded = this.iteration > 0 && !this.stairs && hasZeroG(this.graph);
    return isNeeded ? this.translation.toDualFeasiblePoint(this.graphPoint()) : undefined;
  }

  /** The iterate. Where G is zero it takes the prox of H, which is nearer the solution. */
  graphPoint(): GraphPoint {
    this.updateSubgradient();
    const { view, graph } = this;
    view.w.set(this.method.w);
    view.s.set(this.method.s);
    moveFree(view, this.method.move, graph.types, graph.form.curvature, this.system.columns);
    if (this.iteration > 0) this.path?.round(this.method, view);
    return view;
  }

  private updateSubgradient(): void {
    if (!this.hasSubgradient) this.method.findSubgradient();
    this.hasSubgradient = true;
  }

  private beginEpoch(): boolean {
    this.updateSubgradient();
    const { method, anchor } = this;
    // The steps change only now, as the finish and the certificate round the iterate by the old ones.
    if (this.isReviewed && this.path?.isLost) {
      this.path = undefined;
      this.metric.adopt();
      this.system.inaccuracy = 0;
    } else if (this.isReviewed) this.path?.advance(method);
    this.isReviewed = false;
    const { w, s, move } = method;
    restartFree(method, move, this.graph.types);
    anchor.w.set(w);
    anchor.s.set(s);
    this.lastError = Infinity;
    if (this.metric.isWide) this.system.checkNextSolve();
    return method.restart();
  }

  private error(): number {
    const { move } = this.method;
    const { steps } = this.metric;
    let squares = 0;
    for (let j = 0; j < move.length; j++) squares += (move[j] * move[j]) / steps[j];
    return Math.sqrt(squares);
  }
}
