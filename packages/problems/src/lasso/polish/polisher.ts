import { addScaled, countNonzeros, norm } from "@grpda/linalg/internal";
import type { Design } from "../../design/design.js";
import { expand, restrict, restrictSlopes } from "../../design/unit-columns.js";
import type { Judge, Judged } from "../judge.js";
import { placesOfLeast } from "../least.js";
import { ActiveSet, type Restricted } from "./active-set.js";
import { KeptColumns } from "./kept-columns.js";

/** After this many rounds that add no column, the Gram matrix has given what digits it has. */
const MOST_REFINEMENTS = 3;
/** Attempts in a row that may fail with a Gram matrix in single precision. */
const ROUGH_CHANCES = 2;
/** A solution needs no more nonzeros than rows, so only the largest are taken up: this many a row. */
const NONZEROS_PER_ROW = 1.25;
const EXCHANGE_COST = 2;

/** The terms of one attempt at polishing. */
export interface Attempt {
  /** Better coefficients to go on from, whose products have not been taken. */
  readonly guess?: Float64Array;
  readonly threads?: number;
  beginRound(): void;
  isOver(): boolean;
}

/** Finishes a LASSO by linear algebra: each round solves it on the kept columns, and is judged on all. */
export class Polisher {
  private readonly design: Design;
  private readonly judge: Judge;
  private kept!: KeptColumns;
  private activeSet!: ActiveSet;
  private roughChances = ROUGH_CHANCES;
  private ownWork = 0;

  constructor(design: Design, judge: Judge) {
    this.design = design;
    this.judge = judge;
    this.startEmpty();
  }

  /** Multiplications so far. */
  get work(): number {
    return this.ownWork + this.kept.work + this.activeSet.work;
  }

  /** About what it would cost to take up a point with this many nonzeros. */
  startingCost(support: number): number {
    const factored = Math.min(support, this.design.rows);
    const factoring = Math.max(factored ** 3 - this.activeSet.size ** 3, 0) / 12;
    // Each nonzero beyond the rank will take an exchange or two to get rid of.
    const exchanging = EXCHANGE_COST * (support - factored) * factored ** 2;
    return this.kept.costOf(Math.min(support, this.mostNonzeros)) + factoring + exchanging;
  }

  /** Hands on the memory. The polisher must not be used again. */
  release(): void {
    this.kept.gram.block.release();
    this.activeSet.release();
  }

  /** Improves on a point, offering each result to the judge, until it is certified or `isOver`. */
  polish(start: Judged, attempt: Attempt): Judged {
    if (this.roughChances === 0 && this.kept.gram.isRough) this.forget();
    const point = this.improve(start, attempt);
    if (!this.kept.gram.isRough) return point;
    if (this.judge.isSatisfied) {
      this.roughChances = ROUGH_CHANCES;
      return point;
    }
    if (attempt.isOver()) {
      this.roughChances = this.activeSet.isInDoubt ? 0 : this.roughChances - 1;
      return point;
    }
    // It ended of its own accord, so single precision has too few digits for these columns.
    this.roughChances = 0;
    const isBetter = point.certificate.objective < start.certificate.objective;
    return isBetter
      ? this.polish(point, { ...attempt, guess: undefined })
      : this.polish(start, attempt);
  }

  private improve(start: Judged, { guess, threads, beginRound, isOver }: Attempt): Judged {
    const { design, judge } = this;
    const first = this.thinned(start);
    let point = first;
    for (let refinements = 0; refinements < MOST_REFINEMENTS && !judge.isSatisfied; ) {
      beginRound();
      const size = this.kept.size;
      const ahead = point === first ? guess : undefined;
      if (!this.keepColumnsFor(point, ahead ?? point.x, threads)) break;
      const { kept, activeSet } = this;
      // With no new column, a round only removes the rounding of the last.
      if (kept.size === size && point !== first) refinements++;
      const problem = this.problemAt(point);
      if (refinements > (kept.gram.isRough ? 1 : 0)) this.offerFinerDual(point, problem);
      if (judge.isSatisfied) break;
      if (ahead) activeSet.moveTo(problem, restrict(design, kept.columns, ahead));
      activeSet.adopt(problem);
      activeSet.minimise(problem, isOver);
      point = judge.offer(judge.at(expand(design, kept.columns, problem.x)));
      if (isOver() || activeSet.isInDoubt) break;
      this.ownWork += 2 * design.cost();
    }
    return point;
  }

  private get mostNonzeros(): number {
    return Math.ceil(NONZEROS_PER_ROW * this.design.rows);
  }

  private thinned(point: Judged): Judged {
    const { design, judge, mostNonzeros } = this;
    if (countNonzeros(point.x) <= mostNonzeros) return point;
    const x = new Float64Array(design.columns);
    const sizes = point.x.map((entry, j) => -Math.abs(entry) * design.norms[j]);
    for (const j of placesOfLeast(sizes, mostNonzeros)) x[j] = point.x[j];
    this.ownWork += 2 * design.cost();
    return judge.offer(judge.at(x));
  }

  /** A last step too small to add to x still moves the residual to a better dual point. */
  private offerFinerDual(point: Judged, problem: Restricted): void {
    const step = expand(this.design, this.kept.columns, this.activeSet.newtonStep(problem));
    const y = this.judge.times(step);
    addScaled(y, y, 1, point.residual);
    this.judge.offer(point, y);
  }

  private keepColumnsFor(point: Judged, guess: Float64Array, threads?: number): boolean {
    const outcome = this.kept.takeIn(point, guess, this.judge.penalised.lambdas, threads);
    if (outcome !== "fits if emptied") return outcome === "done";
    this.forget();
    return this.keepColumnsFor(point, guess, threads);
  }

  private forget(): void {
    this.ownWork = this.work;
    this.release();
    this.startEmpty();
  }

  private startEmpty(): void {
    // With unpenalised columns the gap needs every digit of the gradient.
    const mayRoughen = this.roughChances > 0 && this.judge.free.columns.length === 0;
    this.kept = new KeptColumns(this.design, mayRoughen);
    this.activeSet = new ActiveSet(this.kept.gram, Math.min(this.kept.most, this.design.rows));
  }

  private problemAt(point: Judged): Restricted {
    const { design } = this;
    const { columns } = this.kept;
    const { lambdas, targetSize } = this.judge.penalised;
    // Aiming this far inside |Aᵀy| ≤ λ keeps the rounding of Aᵀy from making y infeasible.
    const margin = 4 * Number.EPSILON * norm(point.residual);
    return {
      x: restrict(design, columns, point.x),
      gradient: restrictSlopes(design, columns, point.gradient),
      lambdas: restrictSlopes(design, columns, lambdas).map((lambda) =>
        Math.max(lambda - margin, 0),
      ),
      noise: margin + Number.EPSILON * targetSize,
    };
  }
}
