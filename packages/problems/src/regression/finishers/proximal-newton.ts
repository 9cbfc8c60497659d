import { addScaled, gather, norm } from "@grpda/linalg/internal";
import type { Design } from "../data/design.js";
import { timesNumber } from "../data/vectors.js";
import type { Objective, Primal } from "../engine/objective.js";
import type { Loss } from "../losses/loss.js";
import type { Separable } from "../penalties/penalty.js";
import { GRAM, NEWTON, SCHEDULE } from "../tuning.js";
import { ActiveSet, type Model } from "./active-set.js";
import type { Attempt, Finisher } from "./finisher.js";
import { KeptColumns } from "./kept-columns.js";
import { backtrack, Stalls } from "./line-search.js";
import { Support } from "./support.js";

/**
 * For a smooth loss and a separable penalty. Each step minimises the loss's quadratic model, with the
 * penalty, on the kept columns, and is judged on all. The Hessian is kept from one solve to the next.
 */
export class ProximalNewton implements Finisher {
  private readonly design: Design;
  private readonly loss: Loss;
  private made: { kept: KeptColumns; activeSet: ActiveSet } | undefined;
  private ownWork = 0;
  /** The work of the steps that a fresher Hessian might have saved. */
  private staleWork = 0;

  constructor(design: Design, loss: Loss) {
    this.design = design;
    this.loss = loss;
  }

  get work(): number {
    return this.ownWork + (this.made ? this.made.kept.work + this.made.activeSet.support.work : 0);
  }

  /** Along a path, what a factorisation has cost so far is a fair price for updating it. */
  get headStart(): number {
    const { quadratic, newton } = SCHEDULE.headStart;
    const { design, loss } = this;
    return loss.quadratic ? quadratic * design.cost() + this.work : newton * design.passCost();
  }

  suits({ loss, penalty }: Objective): boolean {
    return loss.curvature !== undefined && penalty.separable !== undefined;
  }

  startingCost({ penalty, freeColumns }: Objective, nonzeros: number): number {
    const { design, loss } = this;
    const { kept, activeSet } = this.parts;
    const { rows } = design.K;
    const separable = penalty.separable as Separable;
    const hasRidge = separable.curvatures !== undefined;
    const isRefactored = hasRidge || !loss.quadratic;
    const hasSmooth = hasRidge || freeColumns;
    const support = Math.max(nonzeros, hasSmooth ? separable.smooth : 0);
    const factored = hasRidge ? support : Math.min(support, rows);
    const factoring =
      Math.max(factored ** 3 - (isRefactored ? 0 : activeSet.support.size ** 3), 0) / 12;
    // Each nonzero beyond the rank will take an exchange or two to get rid of.
    const exchanging = hasSmooth ? 0 : 2 * (support - factored) * factored ** 2;
    const taken = hasSmooth ? support : Math.min(support, GRAM.nonzerosPerRow * rows);
    const cost = kept.costOf(taken) + factoring + exchanging;
    const most = GRAM.mostProducts * design.passCost(support) + SCHEDULE.negligibleWork;
    return isRefactored && cost > most ? Infinity : cost;
  }

  release(): void {
    this.ownWork = this.work;
    this.made?.kept.gram.release();
    this.made?.activeSet.support.factor.release();
    this.made = undefined;
  }

  improve(start: Primal, attempt: Attempt): Primal {
    const { design, loss } = this;
    const { objective, incumbent, isOver } = attempt;
    const stalls = new Stalls(objective);
    const stepCost = loss.quadratic ? 2 * design.cost() : design.cost() + design.passCost();
    let point = start;
    for (let step = 0, stalled = 0; stalled < NEWTON.mostStalls && !incumbent.isSatisfied; step++) {
      const guess = step === 0 ? attempt.guess : undefined;
      if (!this.prepare(point, guess ?? point.z, attempt)) break;
      const { kept, activeSet } = this.parts;
      activeSet.support.use(kept.gram);
      const model = this.modelAt(objective, point, kept);
      if (stalled > 0 && loss.quadratic) {
        // A last step too small to add to z still moves the slopes to a better dual point.
        const move = kept.pointAt(objective, activeSet.newtonStep(model)).eta;
        loss.curvature?.(point.eta, point.slopes).apply(move);
        addScaled(move, move, 1, point.slopes);
        incumbent.offer(point, move);
        if (incumbent.isSatisfied) break;
      }
      activeSet.minimise(model, guess && gather(guess, kept.columns), isOver);
      const [from, x] = [point, gather(point.z, kept.columns)];
      const between = (t: number): Primal =>
        kept.pointAt(
          objective,
          t === 1 ? model.x : x.map((entry, p) => entry + t * (model.x[p] - entry)),
        );
      const { t, point: reached } = loss.quadratic
        ? { t: 1, point: between(1) }
        : backtrack(objective, from, between);
      point = reached;
      incumbent.consider(point);
      if (!loss.quadratic) kept.learn(from, point);
      this.staleWork += t < 1 ? Infinity : step > 0 ? stepCost : 0;
      if (isOver()) break;
      const before = stalled;
      stalled = stalls.count(from, point);
      this.ownWork += stepCost;
      if (stalled > before) this.staleWork = Infinity;
    }
    return point;
  }

  /** Takes in the columns that a step needs. A stale Hessian is formed again once it has wasted its price. */
  private prepare(point: Primal, guess: Float64Array, attempt: Attempt): boolean {
    const { kept, activeSet } = this.parts;
    const added = kept.wanted(attempt.objective, point, guess);
    const changes = !this.loss.quadratic && kept.size > 0;
    const isStale =
      changes && this.staleWork > kept.costOf(kept.size) + activeSet.support.size ** 3 / 12;
    if (added?.length === 0 && !isStale) return kept.size > 0;
    // The columns that no longer matter are let go to make room, or to spare forming their Hessian again.
    if (kept.size > 0 && (!added || (changes && !this.design.isTall))) {
      this.release();
      return this.prepare(point, guess, attempt);
    }
    if (!added) return false;
    kept.add(added, point, attempt.threads);
    this.staleWork = 0;
    return true;
  }

  private get parts(): { kept: KeptColumns; activeSet: ActiveSet } {
    if (this.made) return this.made;
    const { rows, backend } = this.design.K;
    const kept = new KeptColumns(this.design, this.loss);
    this.made = {
      kept,
      activeSet: new ActiveSet(new Support(kept.gram, kept.most, rows, backend)),
    };
    return this.made;
  }

  private modelAt(
    { penalty, scale }: Objective,
    point: Primal,
    { columns, unit }: KeptColumns,
  ): Model {
    const { lambda, slopes, curvatures } = penalty.separable as Separable;
    const { signed } = penalty;
    const scaled = (v: Float64Array, factor: number): Float64Array =>
      timesNumber(gather(v, columns), factor / unit);
    const [x, gradient] = [gather(point.z, columns), scaled(point.gradient, 1)];
    const ridge = curvatures && scaled(curvatures, lambda);
    if (ridge) for (let p = 0; p < x.length; p++) gradient[p] += ridge[p] * x[p];
    const noise =
      (Number.EPSILON * (4 * norm(point.slopes) + (this.loss.quadratic ? scale.y : 0))) / unit;
    const isSigned = signed && Uint8Array.from(columns, (j) => signed[j]);
    return { x, gradient, lambdas: scaled(slopes, lambda), ridge, signed: isSigned, noise };
  }
}
