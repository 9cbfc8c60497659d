import { FIXED, FREE, type Graph } from "../graph/graph.js";
import type { GraphPoint } from "../graph/graph-form.js";
import { stepCost } from "../graph/graph-system.js";
import { flatness, smoothedProx } from "../graph/smoothed-prox.js";
import { isKink, pieceAt, type Staircases } from "../graph/staircases.js";
import type { GraphGrpda } from "../methods/graph-grpda.js";
import { clampFactor } from "./balance.js";
import type { LearnedSteps } from "./learned-steps.js";

/** μ stays as it is when the largest squared error is this many times μ, and else follows its root. */
const STEADY_ERROR = 200;
/** What a restart may multiply μ by. It rises when the iterate has strayed from the path. */
const CHANGE_OF_MU = { least: 0.03, most: 3 };
/** The iteration is fastest on a step of about twice the inverse curvature. */
const BEST_STEP = 2;
/** The most that the curvature is believed to have changed in one epoch. */
const MAX_CHANGE = 100;
/** A coordinate that is far from settled feels the curvature over a wider range: μ plus this share of its error. */
const BLUR = 0.1;
/** Steps stay within this factor of neutral ones. It widens when it is what keeps μ from halving. */
const SPREAD = { narrowest: 1e3, usual: 1e7, widest: 1e9 };
/** After so many epochs in which μ has not fallen tenfold, the spread is blamed, and then the path is lost. */
const PATIENCE = { widening: 2, lost: 12 };
/** The pieces are known when at most so many coordinates head for none, while μ falls this fast. */
const SETTLED = { undecided: 2, changeOfMu: 0.3 };

/** Every epoch has one length, which is that of a factorisation within these. */
const PATH_EPOCH = { least: 5, most: 20 };

export function pathEpochOf(graph: Graph): number {
  const ratio = Math.round(graph.saddle.cost.factor / stepCost(graph));
  return Math.min(Math.max(PATH_EPOCH.least, ratio), PATH_EPOCH.most);
}

/**
 * Chooses the steps for a piecewise linear G. Each epoch runs on the smooth G_μ, whose curvature
 * gives every coordinate its step at once, and μ then falls as far as the epoch's error allows.
 * The solutions for each μ are the central path, which ends at a solution of the problem itself.
 */
export class CentralPath {
  private mu = 0;
  private changeOfMu = 1;
  private undecided = Infinity;
  private spread: number = SPREAD.usual;
  private widest = SPREAD.widest;
  private milestone = Infinity;
  private idleEpochs = 0;
  private readonly graph: Graph;
  private readonly stairs: Staircases;
  private readonly metric: LearnedSteps;
  /** The squared error of each coordinate at the last review, and the factor by which its step is off. */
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
  get isSettled(): boolean {
    return this.undecided <= SETTLED.undecided && this.changeOfMu <= SETTLED.changeOfMu;
  }

  /** Steps that are far apart do less to hold an iterate where the set of solutions has no end. */
  get isWide(): boolean {
    return this.spread > SPREAD.usual;
  }

  /** As when the problem has no solution, or μ has come down to rounding. */
  get isLost(): boolean {
    return this.idleEpochs > PATIENCE.lost || this.spread < SPREAD.narrowest || !(this.mu > 1e-200);
  }

  prox(v: Float64Array, steps: Float64Array): void {
    smoothedProx(this.stairs, this.mu, steps, v);
  }

  /** Takes the first μ from one step on G itself, so large that the rounding of each corner reaches the point. */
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
    const { errors, mu } = this;
    const { steps, overall } = this.metric;
    const { kinds, units, K } = this.graph;
    const worst = measureErrors(method, steps, kinds, errors);
    measureChanges(this.stairs, method, mu, steps, errors, this.changes);
    // At the end of the path every step changes by the factor that μ did, one way or the other.
    const fall = this.changeOfMu;
    this.undecided =
      fall <= SETTLED.changeOfMu ? countNearOne(this.changes, 1 / Math.sqrt(fall)) : Infinity;
    const ideal = Math.sqrt(errors[worst] / (STEADY_ERROR * mu)) || 0;
    this.changeOfMu = Math.min(Math.max(ideal, CHANGE_OF_MU.least), CHANGE_OF_MU.most);
    const ratio = steps[worst] / (overall * units[worst] ** 2);
    const isHeldBack = (worst < K.columns ? ratio : 1 / ratio) > 0.99 * this.spread;
    const isSlow = ideal > 0.5 && (isHeldBack || this.idleEpochs >= PATIENCE.widening);
    if (isSlow) this.spread = Math.min(10 * this.spread, this.widest);
    const hasFallen = mu < this.milestone / 10;
    if (hasFallen) this.milestone = mu;
    this.idleEpochs = hasFallen ? 0 : this.idleEpochs + 1;
    return errors[worst] <= CHANGE_OF_MU.most ** 2 * STEADY_ERROR * mu;
  }

  /** Has the last epoch run again with steps that are closer together, for a more accurate factor. */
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
    const { kinds, units, form } = this.graph;
    const balanced = balanceOf(point, units, kinds);
    if (balanced > 0 && balanced < Infinity) metric.overall = balanced;
    const { steps, overall } = metric;
    const { firsts, lasts } = stairs;
    const { curvature } = form;
    for (let j = 0; j < steps.length; j++) {
      const neutral = overall * units[j] * units[j];
      if (lasts[j] > firsts[j]) {
        const ideal = steps[j] * changes[j];
        steps[j] = Math.min(Math.max(ideal, neutral / spread), neutral * spread);
      } else if (kinds[j] === FIXED) steps[j] = neutral / spread;
      else if (kinds[j] !== FREE || curvature[j] === 0) steps[j] = neutral * spread;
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
    const { kinds } = this.graph;
    for (let j = 0; j < w.length; j++) {
      if (kinds[j] === FREE) continue;
      const step = steps[j] / BEST_STEP;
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
  kinds: Uint8Array,
  out: Float64Array,
): number {
  let worst = 0;
  let largest = 0;
  for (let j = 0; j < out.length; j++) {
    const primal = kinds[j] === FREE ? 0 : move[j];
    const dual = kinds[j] === FIXED ? 0 : s[j] - v[j];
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
  const { firsts, lasts } = stairs;
  for (let j = 0; j < out.length; j++) {
    if (lasts[j] === firsts[j]) continue;
    const change = flatness(stairs, j, mu + BLUR * errors[j], steps[j], w[j] + steps[j] * s[j]);
    out[j] = BEST_STEP * clampFactor(change, MAX_CHANGE);
  }
}

function countNearOne(factors: Float64Array, within: number): number {
  let count = 0;
  for (let j = 0; j < factors.length; j++)
    if (factors[j] < within && factors[j] * within > 1) count++;
  return count;
}

/** ‖w‖/‖s‖ in the natural units. */
function balanceOf({ w, s }: GraphPoint, units: Float64Array, kinds: Uint8Array): number {
  let primal = 0;
  let dual = 0;
  for (let j = 0; j < w.length; j++) {
    primal += (w[j] / units[j]) ** 2;
    if (kinds[j] !== FREE) dual += (s[j] * units[j]) ** 2;
  }
  return Math.sqrt(primal / dual);
}
