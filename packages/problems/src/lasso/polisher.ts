import { addScaled, Gram, norm } from "@grpda/linalg/internal";
import { ActiveSet, type Restricted } from "./active-set.js";
import type { Design } from "./design.js";
import type { Judge, Judged } from "./judge.js";
import { placesOfLeast } from "./least.js";

/** The most columns whose Gram matrix is kept: 128 MB of it. */
const MAX_COLUMNS = 4096;
/** The fewest columns that join at once. */
const LEAST_BATCH = 16;
/** A blocked Gram product does this many multiplications in the time that a product with K does one. */
const GRAM_SPEED = 3;
const EXCHANGE_COST = 2;
/** The most doubles in the copy of the columns. */
const MAX_COPIED = 2 ** 28;

/** Finishes a LASSO by linear algebra on the columns that have mattered so far, at unit norm. */
export class Polisher {
  private readonly design: Design;
  private readonly judge: Judge;
  private readonly most: number;
  private gram!: Gram;
  private activeSet!: ActiveSet;
  private columns: number[] = [];
  private readonly isKept: Uint8Array;
  private readonly slack: Float64Array;
  private ownWork = 0;

  constructor(design: Design, judge: Judge) {
    this.design = design;
    this.judge = judge;
    this.isKept = new Uint8Array(design.columns);
    this.slack = new Float64Array(design.columns);
    this.most = Math.min(design.columns, MAX_COLUMNS, Math.floor(MAX_COPIED / design.gramLength));
    this.forget();
  }

  /** Multiplications so far. */
  get work(): number {
    return this.ownWork + this.activeSet.work;
  }

  /** About what it would cost to take up a point with this many nonzeros. */
  startingCost(support: number): number {
    if (support > this.most) return Infinity;
    const fresh = Math.max(support - this.columns.length, 0);
    const factored = Math.min(support, this.design.rows);
    const gram = (this.design.cost(fresh) * support) / (2 * GRAM_SPEED);
    const factoring = Math.max(factored ** 3 - this.activeSet.size ** 3, 0) / 12;
    // Each nonzero beyond the rank will take an exchange or two to get rid of.
    return gram + factoring + EXCHANGE_COST * (support - factored) * factored ** 2;
  }

  /** Hands on the memory. The polisher must not be used again. */
  release(): void {
    this.gram.block.release();
    this.activeSet.release();
  }

  /** Improves on a point, offering each result to the judge, until it is certified or `isOver`. */
  polish(start: Judged, isOver: () => boolean): Judged {
    let point = start;
    for (let refinements = 0; refinements < 3 && !this.judge.isSatisfied; ) {
      const kept = this.columns.length;
      if (!this.keepColumnsFor(point)) break;
      // With no new column, a round only removes the rounding of the last.
      if (this.columns.length === kept && point !== start) refinements++;
      const problem = this.restrict(point);
      if (refinements > 0) this.offerFinerDual(point, problem);
      if (this.judge.isSatisfied) break;
      this.activeSet.adopt(problem);
      this.activeSet.minimise(problem, isOver);
      point = this.judge.offer(this.judge.at(this.expand(problem.x)));
      this.ownWork += 2 * this.design.cost();
      if (isOver()) break;
    }
    return point;
  }

  /** A last step too small to add to x still moves the residual to a better dual point. */
  private offerFinerDual(point: Judged, problem: Restricted): void {
    const y = this.judge.times(this.expand(this.activeSet.newtonStep(problem)));
    addScaled(y, y, 1, point.residual);
    this.judge.offer(point, y);
  }

  private forget(): void {
    const { design, most } = this;
    if (this.activeSet) {
      this.ownWork += this.activeSet.work;
      this.release();
    }
    this.gram = new Gram(design.gramLength, most, design.operator.backend);
    this.activeSet = new ActiveSet(this.gram, Math.min(most, design.rows));
    this.columns = [];
    this.isKept.fill(0);
  }

  /** Adds the support and the worst violators to the Gram matrix. False if they cannot fit. */
  private keepColumnsFor(point: Judged): boolean {
    const { x, gradient } = point;
    const { isKept, slack, design } = this;
    const { norms } = design;
    const { lambdas } = this.judge.penalised;
    let [support, missing, violators] = [0, 0, 0];
    for (let j = 0; j < x.length; j++) {
      if (x[j] !== 0) {
        support++;
        missing += 1 - isKept[j];
      } else if (Math.abs(gradient[j]) > lambdas[j] && !isKept[j] && norms[j] > 0) violators++;
    }
    if (missing + violators === 0) return true;
    // A support hardly outgrows the rows, so fewer are let in as it nears them.
    const room = Math.max(design.rows - support, support >> 3);
    const batch = Math.max(Math.min(violators, support >> 1, room >> 1), this.leastBatch);
    if (this.columns.length + missing + batch > this.most && this.most < design.columns) {
      if (support + batch > this.most) return false;
      this.forget();
      return this.keepColumnsFor(point);
    }

    for (let j = 0; j < x.length; j++) {
      if (isKept[j] || norms[j] === 0) slack[j] = Infinity;
      else slack[j] = x[j] !== 0 ? -Infinity : (lambdas[j] - Math.abs(gradient[j])) / norms[j];
    }
    const added = placesOfLeast(slack, missing + batch);
    for (const j of added) isKept[j] = 1;
    this.ownWork +=
      (design.cost(added.length) * (this.columns.length + added.length / 2)) / GRAM_SPEED;
    this.columns = this.columns.concat(added);
    design.extendGram(this.gram, this.columns);
    return true;
  }

  /** So many columns cost about as much to take in as one more pass over K, which they may save. */
  private get leastBatch(): number {
    const { columns, gramLength } = this.design;
    // The sparse columns that matter are the fullest, and a pass is cheap beside their products.
    if (gramLength === 0) return LEAST_BATCH;
    return Math.max(
      LEAST_BATCH,
      Math.floor(Math.min(Math.sqrt(columns), (GRAM_SPEED * columns) / this.columns.length)),
    );
  }

  private restrict(point: Judged): Restricted {
    const { columns } = this;
    const { norms } = this.design;
    const [x, gradient, lambdas] = [0, 1, 2].map(() => new Float64Array(columns.length));
    // Aiming this far inside |Aᵀy| ≤ λ keeps the rounding of Aᵀy from making y infeasible.
    const margin = 4 * Number.EPSILON * norm(point.residual);
    for (let p = 0; p < columns.length; p++) {
      const j = columns[p];
      x[p] = point.x[j] * norms[j];
      gradient[p] = point.gradient[j] / norms[j];
      lambdas[p] = Math.max(this.judge.penalised.lambdas[j] / norms[j] - margin, 0);
    }
    return {
      x,
      gradient,
      lambdas,
      noise: margin + Number.EPSILON * this.judge.penalised.targetSize,
    };
  }

  private expand(restricted: Float64Array): Float64Array {
    const { columns, design } = this;
    const x = new Float64Array(design.columns);
    for (let p = 0; p < columns.length; p++)
      x[columns[p]] = restricted[p] / design.norms[columns[p]];
    return x;
  }
}
