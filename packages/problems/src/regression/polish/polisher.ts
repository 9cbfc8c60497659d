import { Certificate, type Pair, type Tolerances } from "@grpda/core/internal";
import { Gap } from "../solver/gap.js";
import { hasFreeColumns, iterationCost, type Objective, productOf } from "../solver/objective.js";
import { Basis } from "./basis.js";
import { repairDual } from "./dual-repair.js";
import { EdgeDescent } from "./edge-descent.js";
import { Newton } from "./newton.js";

/** The iteration of the first attempt in a run. Each later one waits for the run to double. */
const FIRST_ATTEMPT = 10;
const NEWTON_STEPS = 20;
/**
 * Steps along edges may cost this many iterations, and as much again as the run has. Once that has
 * not sufficed, as with thousands of tied rows, the run goes first by as many.
 */
const HEAD_START = 1000;
/** A basis of this size takes 32 MB. */
const LARGEST_BASIS = 2000;

export interface Polishing {
  readonly tolerances: Tolerances;
  /** If false, it only makes the dual point feasible. */
  readonly movesPrimal: boolean;
  /** The basis of the last vertex, if there was one. */
  readonly basis?: Basis;
  readonly isLate?: () => boolean;
}

/** Proposes points with a smaller gap than the iterates have. */
export class Polisher {
  private readonly objective: Objective;
  private readonly setting: Required<Polishing>;
  private readonly gap: Gap;
  private readonly certificate = new Certificate();
  private newton: Newton | undefined;
  private edges: EdgeDescent | undefined;
  private nextAttempt = FIRST_ATTEMPT;

  constructor(objective: Objective, setting: Polishing) {
    this.objective = objective;
    this.setting = { basis: new Basis(), isLate: () => false, ...setting };
    this.gap = new Gap(objective);
  }

  get isNeeded(): boolean {
    return this.setting.movesPrimal || hasFreeColumns(this.objective);
  }

  /** From a good start, such as the answer at a nearby λ: an answer without iterating, if it can. */
  finish(start: Float64Array): { pair: Pair; holds: boolean } | undefined {
    const pair = this.descend(start, Infinity, 0);
    return (
      pair && { pair, holds: this.holdsAt(pair.x, productOf(this.objective.K, pair.x), pair.y) }
    );
  }

  /** The `polish` of a run. */
  propose({ x, y }: Pair, iteration: number, { objective: value }: Certificate): Pair | undefined {
    if (iteration < this.nextAttempt) return undefined;
    const pair = this.descend(x, value, iteration);
    this.nextAttempt = (pair ? 2 : 1.2) * iteration + 1;
    return pair ?? this.repaired({ x, y });
  }

  /** Goes on from the last attempt, or starts afresh from x if its `value` is lower. */
  private descend(x: Float64Array, value: number, iteration: number): Pair | undefined {
    const { objective } = this;
    const { kinks } = objective.loss;
    if (!this.setting.movesPrimal) return undefined;
    if (!kinks) {
      if (!this.newton || value < this.newton.value) this.newton = new Newton(objective, x);
      return this.byNewton(this.newton);
    }
    const credit = iteration + (this.setting.basis.fellShort ? -HEAD_START : HEAD_START);
    if (!objective.penalty.isPiecewiseLinear || credit <= 0) return undefined;
    if (!this.edges || value < this.edges.value * (1 - 1e-6)) {
      this.edges = new EdgeDescent(objective, kinks, this.setting.basis, x);
    }
    return this.byEdges(this.edges, credit);
  }

  private byNewton(newton: Newton): Pair {
    const { tolerances, isLate } = this.setting;
    for (let step = 1; ; step++) {
      const before = newton.value;
      const isLast = !newton.step() || step === NEWTON_STEPS || isLate();
      const isSettled = before - newton.value <= tolerances.tolerance * newton.value;
      const reached = { x: newton.z.slice(), y: newton.y.slice() };
      const pair = ((isSettled || isLast) && this.repaired(reached)) || reached;
      if (isLast || this.holdsAt(pair.x, newton.Kz, pair.y)) return pair;
    }
  }

  /** @param credit In iterations. */
  private byEdges(edges: EdgeDescent, credit: number): Pair {
    const { basis, isLate } = this.setting;
    basis.fellShort = true;
    for (
      let spent = 0;
      basis.fellShort && spent < credit && basis.size < LARGEST_BASIS && !isLate();
    ) {
      basis.fellShort = edges.step();
      spent += 2 + (5 * basis.size ** 2) / iterationCost(this.objective);
    }
    const pair = edges.answer();
    return this.repaired(pair) ?? pair;
  }

  private repaired({ x, y }: Pair): Pair | undefined {
    return hasFreeColumns(this.objective) ? { x, y: repairDual(this.objective, x, y) } : undefined;
  }

  private holdsAt(z: Float64Array, Kz: Float64Array, y: Float64Array): boolean {
    this.gap.certify(z, Kz, y, this.setting.tolerances, this.certificate);
    return this.certificate.holds;
  }
}
