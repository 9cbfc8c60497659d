import { addScaled, gather, norm } from "@grpda/linalg/internal";
import type { Design } from "../data/design.js";
import { timesNumber } from "../data/vectors.js";
import type { Objective, Primal } from "../engine/objective.js";
import type { Loss } from "../losses/loss.js";
import type { Separable } from "../penalties/penalty.js";
import { GRAM, NEWTON, SCHEDULE } from "../tuning.js";
import { type Model, minimise, newtonStep } from "./active-set.js";
import type { Attempt, Finisher } from "./finisher.js";
import { Hessian } from "./hessian.js";
import { backtrack, Stalls } from "./line-search.js";

/**
 * For a smooth loss and a separable penalty. Each step minimises the loss's quadratic model, with the
 * penalty, on the coordinates of its Hessian, and is judged on all. The Hessian is kept from one solve to the next.
 */
export class ProximalNewton implements Finisher {
  private readonly design: Design;
  private readonly loss: Loss;
  private hessian: Hessian;
  private ownWork = 0;
  /** The work of the steps that a fresher Hessian might have saved. */
  private staleWork = 0;
  private isIteratingSlow = false;

  constructor(design: Design, loss: Loss) {
    this.design = design;
    this.loss = loss;
    this.hessian = new Hessian(design, loss);
  }

  get work(): number {
    return this.ownWork + this.hessian.support.work;
  }

  /** Along a path, updating a constant Hessian may cost as much as it has cost so far. */
  get headStart(): number {
    const { quadratic, newton } = SCHEDULE.headStart;
    const { design, loss } = this;
    return loss.quadratic ? quadratic * design.cost() + this.work : newton * design.passCost();
  }

  suits({ loss, penalty }: Objective): boolean {
    return loss.curvature !== undefined && penalty.separable !== undefined;
  }

  startingCost({ penalty, freeColumns }: Objective, nonzeros: number, iterations: number): number {
    const { design, loss, hessian } = this;
    const { rows } = design.K;
    const separable = penalty.separable as Separable;
    const hasRidge = separable.curvatures !== undefined;
    const isRefactored = hasRidge || !loss.quadratic;
    const hasSmooth = hasRidge || freeColumns;
    const support = Math.max(nonzeros, hasSmooth ? separable.smooth : 0);
    // The Gram matrix has room for twice the support, so its memory is saved unless iterating is slow.
    const isLarge =
      !design.isDense && support >= GRAM.largeSupport && 8 * support ** 2 > design.cost();
    this.isIteratingSlow ||= isLarge && iterations >= GRAM.iterationsFirst;
    if (isLarge && this.work > 0 && !this.isIteratingSlow) return Infinity;
    const factored = hasRidge ? support : Math.min(support, rows);
    const factoring =
      Math.max(factored ** 3 - (isRefactored ? 0 : hessian.support.size ** 3), 0) / 12;
    // Each nonzero beyond the rank will take an exchange or two to get rid of.
    const exchanging = hasSmooth ? 0 : 2 * (support - factored) * factored ** 2;
    const cost = hessian.costOf(support) + factoring + exchanging;
    const most = GRAM.mostProducts * design.passCost(support) + SCHEDULE.negligibleWork;
    return isRefactored && cost > most ? Infinity : cost;
  }

  release(): void {
    this.hessian.support.release();
  }

  improve(start: Primal, attempt: Attempt): Primal {
    const { design, loss } = this;
    const { objective, incumbent, isOver } = attempt;
    const stalls = new Stalls(objective);
    const stepCost = loss.quadratic ? 2 * design.cost() : design.cost() + design.passCost();
    let point = start;
    for (let step = 0, stalled = 0; stalled < NEWTON.mostStalls && !incumbent.isSatisfied; step++) {
      if (!this.prepare(point, attempt)) break;
      const { hessian } = this;
      const model = this.modelAt(objective, point);
      if (stalled > 0 && loss.quadratic) {
        // A last step too small to add to z still moves the slopes to a better dual point.
        const move = hessian.pointAt(objective, newtonStep(hessian.support, model)).eta;
        loss.curvature?.(point.eta, point.slopes).apply(move);
        addScaled(move, move, 1, point.slopes);
        incumbent.offer(point, move);
        if (incumbent.isSatisfied) break;
      }
      const [from, x] = [point, model.x.slice()];
      minimise(hessian.support, model, isOver);
      const along = (t: number): Primal =>
        hessian.pointAt(
          objective,
          t === 1 ? model.x : x.map((entry, p) => entry + t * (model.x[p] - entry)),
        );
      const { t, point: reached } = loss.quadratic
        ? { t: 1, point: along(1) }
        : backtrack(objective, from, along);
      point = reached;
      incumbent.consider(point);
      if (!loss.quadratic) hessian.update(from, point);
      this.staleWork += t < 1 ? Infinity : step > 0 ? stepCost : 0;
      if (isOver()) break;
      const before = stalled;
      stalled = stalls.count(from, point);
      this.ownWork += stepCost;
      if (stalled > before) this.staleWork = Infinity;
    }
    return point;
  }

  /** Takes in the columns that a step needs. A stale Hessian is formed again once its extra steps have cost as much. */
  private prepare(point: Primal, attempt: Attempt): boolean {
    const { hessian, design, loss } = this;
    const { size, support } = hessian;
    const added = hessian.wanted(attempt.objective, point);
    const changes = !loss.quadratic && size > 0;
    const isStale = changes && this.staleWork > hessian.costOf(size) + support.size ** 3 / 12;
    if (added?.length === 0 && !isStale) return size > 0;
    if (added && (!changes || design.isTall)) {
      hessian.add(added, point, attempt.threads);
      this.staleWork = 0;
      return true;
    }
    // The columns that no longer matter go, to make room or to make the next Hessian cheaper.
    if (size === 0) return false;
    if (changes) hessian.clear();
    else {
      this.ownWork = this.work;
      support.release();
      this.hessian = new Hessian(design, loss);
    }
    return this.prepare(point, attempt);
  }

  private modelAt({ penalty, scale }: Objective, point: Primal): Model {
    const { coordinates, unit } = this.hessian;
    const { lambda, slopes, curvatures } = penalty.separable as Separable;
    const { signed } = penalty;
    const scaled = (v: Float64Array, factor: number): Float64Array =>
      timesNumber(gather(v, coordinates), factor / unit);
    const [x, gradient] = [gather(point.z, coordinates), scaled(point.gradient, 1)];
    const ridge = curvatures && scaled(curvatures, lambda);
    if (ridge) for (let p = 0; p < x.length; p++) gradient[p] += ridge[p] * x[p];
    const noise =
      (Number.EPSILON * (4 * norm(point.slopes) + (this.loss.quadratic ? scale.y : 0))) / unit;
    const isSigned = signed && Uint8Array.from(coordinates, (j) => signed[j]);
    return { x, gradient, lambdas: scaled(slopes, lambda), ridge, signed: isSigned, noise };
  }
}
