import type { SolvedBy } from "@grpda/core";
import { Certificate, type Limits, type Tolerances } from "@grpda/core/internal";
import { NEWTON } from "../tuning.js";
import { type Dual, dualFromSlopes, dualityGap, dualNear, estimatedGap } from "./gap.js";
import type { Objective, Primal } from "./objective.js";

/** A primal and a dual point with their certificate. The feasible dual point is dualScale·y. */
export interface Certified extends Dual {
  readonly primal: Primal;
  readonly certificate: Certificate;
  readonly solvedBy: SolvedBy;
}

/** Takes gaps on the whole problem, from fresh products, and keeps the point with the best. */
export class Incumbent {
  best: Certified | undefined;
  /** What is making the points that are offered now. */
  source: SolvedBy = "start";
  readonly tolerances: Tolerances;
  private readonly objective: Objective;
  private readonly limits: Limits;
  private latest: Certified | undefined;

  constructor(objective: Objective, tolerances: Tolerances, limits: Limits) {
    this.objective = objective;
    this.tolerances = tolerances;
    this.limits = limits;
  }

  get isSatisfied(): boolean {
    const { tolerance, absoluteTolerance } = this.tolerances;
    return tolerance + absoluteTolerance > 0 && this.best?.certificate.holds === true;
  }

  /** A new one, for a problem that a finisher solves on the way. */
  alongside(objective: Objective, tolerances: Tolerances): Incumbent {
    return new Incumbent(objective, tolerances, this.limits);
  }

  /** About the gap that would do at a point. */
  thresholdAt(primal: Primal, objective: Objective = this.objective): number {
    const { tolerances } = this;
    const own = tolerances.absoluteTolerance + tolerances.tolerance * primal.valueIn(objective);
    return Math.max(own, objective.scale.zero);
  }

  /** Offers a point of a smooth loss, unless its gap is plainly too large. */
  consider(primal: Primal): void {
    const { objective } = this;
    const isCheap = objective.loss.quadratic && !objective.freeColumns;
    if (isCheap || estimatedGap(objective, primal) <= this.thresholdAt(primal)) this.offer(primal);
  }

  /** Certifies a point, with a guess at the dual one; by default its own slopes. */
  offer(primal: Primal, guess?: Float64Array): Certified {
    const { objective, latest, limits } = this;
    if (!guess && latest?.primal === primal) return latest;
    const dual =
      (guess ? undefined : dualFromSlopes(objective, primal)) ??
      dualNear(objective, primal.z, guess ?? primal.slopes, NEWTON.projection + limits.iterations);
    const certificate = new Certificate();
    const { ofLoss, ofPenalty } = dualityGap(objective, primal, dual, this.tolerances, certificate);
    // Each Fenchel gap is 0 just where its inclusion holds. That of a smooth loss is the square of a distance.
    const size = objective.scale.nullLoss || 1;
    certificate.primalResidual = Math.abs(ofLoss / size) ** (objective.loss.kinks ? 1 : 0.5);
    certificate.dualResidual = Math.abs(ofPenalty / size);
    const point = { primal, y: dual.y, KTy: dual.KTy, certificate, solvedBy: this.source };
    if (!guess) this.latest = point;
    if (!this.best || certificate.isBetterThan(this.best.certificate)) this.best = point;
    return point;
  }
}
