import { FIXED, FREE, type Graph } from "../graph/graph.js";
import type { GraphPoint } from "../graph/graph-form.js";
import { stepCost } from "../graph/graph-system.js";
import { flatness, smoothedProx } from "../graph/smoothed-prox.js";
import { isKink, pieceAt, type Staircases } from "../graph/staircases.js";
import type { GraphGrpda } from "../methods/graph-grpda.js";
import { CENTRAL_PATH, EPOCHS } from "../tuning/factorised.js";
import { clampFactor } from "./balance.js";
import type { LearnedSteps } from "./learned-steps.js";

/** The length of an epoch on the path, at which its iterations cost about one factorisation. */
export function pathEpochOf(graph: Graph): number {
  const ratio = Math.round(graph.matrix.cost.factor / stepCost(graph));
  return Math.min(Math.max(EPOCHS.onPath.least, ratio), EPOCHS.onPath.most);
}

/**
 * Chooses the steps for a piecewise linear G. Each epoch runs on the smooth G_μ, whose curvature
 * gives every coordinate its step at once, and μ then falls as far as the epoch's error allows. The
 * solutions for each μ are the central path, which ends at a solution of the problem itself.
 */
export class CentralPath {
  private mu = 0;
  private changeOfMu = 1;
  /** How many coordinates are not yet heading for one piece. */
  private undecided = Infinity;
  private spread: number = CENTRAL_PATH.spread.usual;
  private widest: number = CENTRAL_PATH.spread.widest;
  private milestone = Infinity;
  private stalledEpochs = 0;
  private readonly graph: Graph;
  private readonly stairs: Staircases;
  private readonly metric: LearnedSteps;
  /** From the last review: the factor that each step should change by, and each squared error. */
  private readonly changes: Float64Array;
  private readonly errors: Float64Array;

  constructor(graph: Graph, stairs: Staircases, metric: LearnedSteps) {
    this.graph = graph;
    this.stairs = stairs;
    this.metric = metric;
    this.changes = new Float64Array(metric.steps.length);
    this.errors = new Float64Array(metric.steps.length);
  }

  /** Whether the exact finish is likely to succeed. */
  get isActiveSetKnown(): boolean {
    const { activeSetKnown } = CENTRAL_PATH;
    return (
      this.undecided <= activeSetKnown.undecided && this.changeOfMu <= activeSetKnown.changeOfMu
    );
  }

  /**
   * Whether the steps spread more than usual. The iterate can then drift along unbounded solutions.
   */
  get isWide(): boolean {
    return this.spread > CENTRAL_PATH.spread.usual;
  }

  /** Whether to give up the path, as when there is no solution or μ has fallen to rounding. */
  get isLost(): boolean {
    const { stalledEpochs, spread } = CENTRAL_PATH;
    return (
      this.stalledEpochs > stalledEpochs.lost ||
      this.spread < spread.narrowest ||
      !(this.mu > 1e-200)
    );
  }

  prox(v: Float64Array, steps: Float64Array): void {
    smoothedProx(this.stairs, this.mu, steps, v);
  }

  /** Sets the first μ from one step on G, so large that the smoothing reaches the point. */
  begin({ w, move }: GraphGrpda): void {
    const { steps } = this.metric;
    const { firsts, lasts, cornered } = this.stairs;
    let squares = 0;
    for (let j = 0; j < w.length; j++) {
      const size = lasts[j] > firsts[j] ? w[j] + move[j] : 0;
      squares += (move[j] * move[j] + size * size) / steps[j];
    }
    this.mu = squares / cornered;
  }

  /** Decides on the next μ, at the end of an epoch. False if the iterate is far off the path. */
  review(method: GraphGrpda): boolean {
    const { changeOfMu, stalledEpochs, activeSetKnown, steadyError } = CENTRAL_PATH;
    const { errors, mu } = this;
    const { steps, overall } = this.metric;
    const { types, units, K } = this.graph;
    const worst = measureErrors(method, steps, types, errors);
    measureChanges(this.stairs, method, mu, steps, errors, this.changes);
    // At the end of the path every step changes by the factor that μ did, one way or the other.
    const fall = this.changeOfMu;
    this.undecided =
      fall <= activeSetKnown.changeOfMu
        ? countNearOne(this.changes, 1 / Math.sqrt(fall))
        : Infinity;
    const ideal = Math.sqrt(errors[worst] / (steadyError * mu)) || 0;
    this.changeOfMu = Math.min(Math.max(ideal, changeOfMu.least), changeOfMu.most);
    const ratio = steps[worst] / (overall * units[worst] ** 2);
    const isHeldBack = (worst < K.columns ? ratio : 1 / ratio) > 0.99 * this.spread;
    const isSlow = ideal > 0.5 && (isHeldBack || this.stalledEpochs >= stalledEpochs.widening);
    if (isSlow) this.spread = Math.min(10 * this.spread, this.widest);
    const hasFallen = mu < this.milestone / 10;
    if (hasFallen) this.milestone = mu;
    this.stalledEpochs = hasFallen ? 0 : this.stalledEpochs + 1;
    return errors[worst] <= changeOfMu.most ** 2 * steadyError * mu;
  }

  /**
   * Narrows the spread of the steps, so that the epoch can be repeated with a more accurate factor.
   */
  retreat(): void {
    this.spread /= 10;
    this.widest = this.spread;
    this.changes.fill(1);
    this.changeOfMu = 1;
    this.undecided = Infinity;
  }

  /** Sets the steps and the μ of the next epoch. */
  advance(point: GraphPoint): void {
    const { stairs, changes, metric, spread } = this;
    const { types, units, form } = this.graph;
    const balanced = balanceOf(point, units, types);
    if (balanced > 0 && balanced < Infinity) metric.overall = balanced;
    const { steps, overall } = metric;
    const { firsts, lasts } = stairs;
    const { curvature } = form;
    for (let j = 0; j < steps.length; j++) {
      const neutral = overall * units[j] * units[j];
      if (lasts[j] > firsts[j]) {
        const ideal = steps[j] * changes[j];
        steps[j] = Math.min(Math.max(ideal, neutral / spread), neutral * spread);
      } else if (types[j] === FIXED) steps[j] = neutral / spread;
      else if (types[j] !== FREE || curvature[j] === 0) steps[j] = neutral * spread;
    }
    this.mu *= this.changeOfMu;
  }

  /**
   * Puts each coordinate on a piece of G itself. The steps fit the last μ, so the piece to which
   * the exact prox takes a coordinate is the one that it has been moving towards since.
   */
  round({ w, s, v, move }: GraphGrpda, out: GraphPoint): void {
    const { stairs } = this;
    const { levels } = stairs;
    const { steps } = this.metric;
    const { types } = this.graph;
    for (let j = 0; j < w.length; j++) {
      if (types[j] === FREE) continue;
      const step = steps[j] / CENTRAL_PATH.bestStep;
      const place = pieceAt(stairs, j, step, w[j] + step * s[j]);
      const moving = isKink(place) ? v[j] : w[j] + move[j];
      const inside = Math.min(Math.max(moving, levels[place - 1]), levels[place + 1]);
      out.w[j] = isKink(place) ? levels[place] : inside;
      out.s[j] = isKink(place) ? inside : levels[place];
    }
  }
}

/** The squared distances between the points that the two proxes gave. Returns the place of the largest. */
function measureErrors(
  { s, v, move }: GraphGrpda,
  steps: Float64Array,
  types: Uint8Array,
  out: Float64Array,
): number {
  let worst = 0;
  let largest = 0;
  for (let j = 0; j < out.length; j++) {
    const primal = types[j] === FREE ? 0 : move[j];
    const dual = types[j] === FIXED ? 0 : s[j] - v[j];
    out[j] = (primal * primal) / steps[j] + steps[j] * dual * dual;
    if (out[j] <= largest) continue;
    if (Number.isNaN(out[j])) return j;
    worst = j;
    largest = out[j];
  }
  return worst;
}

function measureChanges(
  stairs: Staircases,
  { w, s }: GraphPoint,
  mu: number,
  steps: Float64Array,
  errors: Float64Array,
  out: Float64Array,
): void {
  const { bestStep, maxChange, smoothing } = CENTRAL_PATH;
  const { firsts, lasts } = stairs;
  for (let j = 0; j < out.length; j++) {
    if (lasts[j] === firsts[j]) continue;
    const change = flatness(
      stairs,
      j,
      mu + smoothing * errors[j],
      steps[j],
      w[j] + steps[j] * s[j],
    );
    out[j] = bestStep * clampFactor(change, maxChange);
  }
}

function countNearOne(factors: Float64Array, within: number): number {
  let count = 0;
  for (let j = 0; j < factors.length; j++)
    if (factors[j] < within && factors[j] * within > 1) count++;
  return count;
}

/** ‖w‖/‖s‖ in the natural units. */
function balanceOf({ w, s }: GraphPoint, units: Float64Array, types: Uint8Array): number {
  let primal = 0;
  let dual = 0;
  for (let j = 0; j < w.length; j++) {
    primal += (w[j] / units[j]) ** 2;
    if (types[j] !== FREE) dual += (s[j] * units[j]) ** 2;
  }
  return Math.sqrt(primal / dual);
}
