import type { LinearOperator } from "@grpda/linalg";
import { maxAbs, setScaled } from "@grpda/linalg/internal";
import { copyPair, type Point, refreshProducts, zeroPoint } from "../problem/point.js";
import { Certificate, type Certifier, type Tolerances } from "./certificate.js";

/** Judges the points that a run offers, keeps its answer, and trusts only fresh products. */
export class Referee {
  readonly answer: Point;
  /** The certificate of the answer. */
  readonly certificate = new Certificate();
  /** The certificate of the point last offered. */
  readonly latest = new Certificate();
  /** With both tolerances 0 nothing is ever good enough. */
  readonly canAccept: boolean;
  private readonly K: LinearOperator;
  private readonly certifier: Certifier;
  private readonly tolerances: Tolerances;
  private readonly keepsBest: boolean;
  private isSettled = false;

  /** @param keepsBest Whether the answer is the best point offered, rather than the last. */
  constructor(K: LinearOperator, certifier: Certifier, tolerances: Tolerances, keepsBest: boolean) {
    this.K = K;
    this.certifier = certifier;
    this.tolerances = tolerances;
    this.keepsBest = keepsBest;
    this.canAccept = tolerances.tolerance > 0 || tolerances.absoluteTolerance > 0;
    this.answer = zeroPoint(K);
  }

  /** Whether the answer is certified. */
  get isSatisfied(): boolean {
    return this.canAccept && this.isSettled && this.certificate.holds;
  }

  /** Considers a point as the answer. False if it holds NaN or Infinity. */
  offer(point: Point): boolean {
    const { latest } = this;
    this.judge(point, latest);
    if (!Number.isFinite(latest.error) && !isFinitePoint(point)) return false;
    if (this.keepsBest && !latest.isBetterThan(this.certificate)) return true;
    // The products are taken afresh when the answer is settled.
    copyPair(this.answer, point);
    this.certificate.copy(latest);
    this.isSettled = false;
    if (this.canAccept && latest.holds) this.settle(true);
    return true;
  }

  /** Brings the certificate up to date with the answer as it will be returned. */
  finish(): void {
    if (this.isSatisfied) return;
    if (!this.isSettled) this.settle(this.keepsBest);
    if (this.isSatisfied && this.certificate.dualScale < 1) this.settle(true);
  }

  private settle(pulls: boolean): void {
    const { answer, certificate } = this;
    if (pulls) setScaled(answer.y, certificate.dualScale, answer.y);
    this.judge(refreshProducts(this.K, answer), certificate);
    this.isSettled = true;
  }

  private judge(point: Point, out: Certificate): void {
    out.clear();
    this.certifier(point, this.tolerances, out);
  }
}

function isFinitePoint({ x, y, Kx, KTy }: Point): boolean {
  return Number.isFinite(maxAbs(x) + maxAbs(y) + maxAbs(Kx) + maxAbs(KTy));
}
