import type { Design } from "../data/design.js";
import { timesNumber } from "../data/vectors.js";
import { type Objective, type Primal, productOf } from "../engine/objective.js";
import { addScaled, gather, norm, scatter } from "../internals.js";
import type { Loss } from "../losses/loss.js";
import type { Separable } from "../penalties/penalty.js";
import { GRAM, NEWTON, SCHEDULE } from "../tuning.js";
import { ActiveSet, type Model } from "./active-set.js";
import type { Attempt, Finisher } from "./finisher.js";
import { KeptColumns } from "./kept-columns.js";
import { backtrack, Stalls } from "./line-search.js";

/**
 * For a smooth loss and a separable penalty. Each step minimises the loss's quadratic model, with the
 * penalty, on the kept columns, and is judged on all. The Hessian is kept from one solve to the next.
 */
export class ProximalNewton implements Finisher {
  private readonly design: Design;
  private readonly loss: Loss;
  private made: { kept: KeptColumns; activeSet: ActiveSet } | undefined;
  private roughChances: number = GRAM.roughChances;
  private ownWork = 0;
  /** The work of the steps that a fresher Hessian might have saved. */
  private staleWork = 0;
  private isImpatient = false;

  constructor(design: Design, loss: Loss) {
    this.design = design;
    this.loss = loss;
  }

  get work(): number {
    return this.ownWork + (this.made ? this.made.kept.work + this.made.activeSet.work : 0);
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

  startingCost(objective: Objective, nonzeros: number, iterations: number): number {
    const { design, loss } = this;
    const { kept, activeSet } = this.partsFor(objective);
    const hasRidge = objective.penalty.separable?.curvatures !== undefined;
    const isRefactored = hasRidge || !loss.quadratic;
    const hasSmooth = hasRidge || objective.freeColumns;
    const support = Math.max(nonzeros, (hasSmooth && objective.penalty.blocks?.smooth) || 0);
    const factored = hasRidge ? support : Math.min(support, design.K.rows);
    const factoring = Math.max(factored ** 3 - (isRefactored ? 0 : activeSet.size ** 3), 0) / 12;
    // Each nonzero beyond the rank will take an exchange or two to get rid of.
    const exchanging = hasSmooth ? 0 : 2 * (support - factored) * factored ** 2;
    const mostNonzeros = GRAM.nonzerosPerRow * design.K.rows;
    const cost =
      kept.costOf(hasSmooth ? support : Math.min(support, mostNonzeros)) + factoring + exchanging;
    if (isRefactored)
      return cost > GRAM.mostProducts * design.passCost(support) + SCHEDULE.negligibleWork
        ? Infinity
        : cost;
    // Its two matrices have room for twice the support, so memory is saved unless iterating is slow.
    const isLarge =
      !design.isDense && support >= GRAM.largeSupport && 8 * support ** 2 > design.cost();
    this.isImpatient ||= isLarge && iterations >= GRAM.patience;
    return isLarge && this.work > 0 && !this.isImpatient ? Infinity : cost;
  }

  release(): void {
    this.ownWork = this.work;
    this.made?.kept.gram.release();
    this.made?.activeSet.release();
    this.made = undefined;
  }

  improve(start: Primal, attempt: Attempt): Primal {
    const { objective, incumbent } = attempt;
    if (this.roughChances === 0 && this.made?.kept.gram.isRough) this.release();
    const point = this.descend(start, attempt);
    if (!this.made?.kept.gram.isRough) return point;
    if (incumbent.isSatisfied) this.roughChances = GRAM.roughChances;
    else if (attempt.isOver())
      this.roughChances = this.made.activeSet.isInDoubt ? 0 : this.roughChances - 1;
    else {
      // It ended of its own accord, so single precision has too few digits for these columns.
      this.roughChances = 0;
      const isBetter = point.valueIn(objective) < start.valueIn(objective);
      return isBetter
        ? this.improve(point, { ...attempt, guess: undefined })
        : this.improve(start, attempt);
    }
    return point;
  }

  private descend(start: Primal, attempt: Attempt): Primal {
    const { design, loss } = this;
    const { objective, incumbent, isOver } = attempt;
    const stalls = new Stalls(objective);
    const stepCost = loss.quadratic ? 2 * design.cost() : design.cost() + design.passCost();
    let point = start;
    for (let step = 0, stalled = 0; stalled < NEWTON.mostStalls && !incumbent.isSatisfied; step++) {
      const guess = step === 0 ? attempt.guess : undefined;
      if (!this.prepare(point, guess ?? point.z, attempt)) break;
      const { kept, activeSet } = this.partsFor(objective);
      const widen = (x: Float64Array): Float64Array => scatter(x, kept.columns, start.z.length);
      const model = this.modelAt(objective, point, kept);
      if (stalled > 0 && loss.quadratic) {
        // A last step too small to add to z still moves the slopes to a better dual point.
        const move = productOf(objective.K, widen(activeSet.newtonStep(model)));
        loss.curvature?.(point.eta, point.slopes).apply(move);
        addScaled(move, move, 1, point.slopes);
        incumbent.offer(point, move);
        if (incumbent.isSatisfied) break;
      }
      activeSet.minimise(model, guess && gather(guess, kept.columns), isOver);
      const [from, z] = [point, widen(model.x)];
      const between = (t: number): Primal =>
        attempt.at(t === 1 ? z : z.map((entry, j) => from.z[j] + t * (entry - from.z[j])));
      const { t, point: reached } = loss.quadratic
        ? { t: 1, point: between(1) }
        : backtrack(objective, from, between);
      point = reached;
      incumbent.consider(point);
      if (!loss.quadratic) kept.learn(from, point);
      this.staleWork += t < 1 ? Infinity : step > 0 ? stepCost : 0;
      if (isOver() || activeSet.isInDoubt) break;
      const before = stalled;
      stalled = stalls.count(from, point);
      this.ownWork += stepCost;
      if (stalled > before) this.staleWork = Infinity;
    }
    return point;
  }

  /** Takes in the columns that a step needs. A stale Hessian is formed again once it has wasted its price. */
  private prepare(point: Primal, guess: Float64Array, attempt: Attempt): boolean {
    const parts = this.partsFor(attempt.objective);
    const { kept } = parts;
    const added = kept.wanted(attempt.objective, point, guess);
    if (added === "too many") return false;
    if (added === "fits if emptied") {
      this.release();
      return this.prepare(point, guess, attempt);
    }
    const isConstant = this.loss.quadratic !== undefined;
    const isStale =
      !isConstant && this.staleWork > kept.costOf(kept.size) + parts.activeSet.size ** 3 / 12;
    if ((added.length > 0 || isStale) && !isConstant && !this.design.isTall && kept.size > 0) {
      kept.clear();
      return this.prepare(point, guess, attempt);
    }
    if (added.length > 0 || (isStale && kept.size > 0)) {
      kept.add(added, point, attempt.threads);
      this.staleWork = 0;
    }
    parts.activeSet.use(kept.gram);
    return kept.size > 0;
  }

  private partsFor({ freeColumns }: Objective): { kept: KeptColumns; activeSet: ActiveSet } {
    if (this.made) return this.made;
    const { design, loss } = this;
    // With unpenalised columns the gap needs every digit of the gradient.
    const kept = new KeptColumns(design, loss, this.roughChances > 0 && !freeColumns);
    this.made = {
      kept,
      activeSet: new ActiveSet(kept.gram, kept.most, design.K.rows, design.K.backend),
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
