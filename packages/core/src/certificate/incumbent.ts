import type { LinearOperator } from "@grpda/linalg";
import { maxAbs, setScaled } from "@grpda/linalg/internal";
import { copyPair, type Point, refreshProducts, zeroPoint } from "../problem/point.js";
import type { SolvedBy } from "../result.js";
import { Certificate, type Certifier, type Tolerances } from "./certificate.js";

/** The best point so far, with its certificate. A point is accepted only on fresh products. */
export class Incumbent {
  readonly point: Point;
  readonly certificate = new Certificate();
  source: SolvedBy = "start";
  /** The certificate of the point last offered. */
  readonly latest = new Certificate();
  /** With both tolerances 0 nothing is ever good enough. */
  readonly canAccept: boolean;
  private readonly K: LinearOperator;
  private readonly certifier: Certifier;
  private readonly tolerances: Tolerances;
  private readonly keepsBest: boolean;
  private isVerified = false;

  /** @param keepsBest Whether to keep the best point offered, rather than the last. */
  constructor(K: LinearOperator, certifier: Certifier, tolerances: Tolerances, keepsBest: boolean) {
    this.K = K;
    this.certifier = certifier;
    this.tolerances = tolerances;
    this.keepsBest = keepsBest;
    this.canAccept = tolerances.tolerance > 0 || tolerances.absoluteTolerance > 0;
    this.point = zeroPoint(K);
  }

  /** Whether the certificate holds, from fresh products. */
  get holds(): boolean {
    return this.canAccept && this.isVerified && this.certificate.holds;
  }

  /** Considers a point. False if it holds NaN or Infinity. */
  offer(point: Point, source: SolvedBy): boolean {
    const { latest } = this;
    this.judge(point, latest);
    if (!Number.isFinite(latest.error) && !isFinitePoint(point)) return false;
    if (!this.keepsBest || latest.isBetterThan(this.certificate)) this.take(point, source, latest);
    return true;
  }

  /** Considers a variant of the last iterate, but only if its certificate holds. */
  offerVariant(point: Point): void {
    const certificate = new Certificate();
    this.judge(point, certificate);
    if (!this.canAccept || !certificate.holds) return;
    this.latest.copy(certificate);
    if (certificate.isBetterThan(this.certificate)) this.take(point, "iteration", certificate);
  }

  /** Brings the certificate up to date with the point as it will be returned. */
  finish(): void {
    if (this.holds) return;
    if (!this.isVerified) this.verify(this.keepsBest);
    if (this.holds && this.certificate.dualScale < 1) this.verify(true);
  }

  private take(point: Point, source: SolvedBy, certificate: Certificate): void {
    // Kx and Kᵀy are not copied: `verify` computes them afresh.
    copyPair(this.point, point);
    this.certificate.copy(certificate);
    this.source = source;
    this.isVerified = false;
    if (this.canAccept && certificate.holds) this.verify(true);
  }

  /**
   * Certifies the point from fresh products.
   *
   * @param scalesDual Whether to first scale y into the domain of the dual.
   */
  private verify(scalesDual: boolean): void {
    const { point, certificate } = this;
    if (scalesDual) setScaled(point.y, certificate.dualScale, point.y);
    this.judge(refreshProducts(this.K, point), certificate);
    this.isVerified = true;
  }

  private judge(point: Point, out: Certificate): void {
    out.clear();
    this.certifier(point, this.tolerances, out);
  }
}

function isFinitePoint({ x, y, Kx, KTy }: Point): boolean {
  return Number.isFinite(maxAbs(x) + maxAbs(y) + maxAbs(Kx) + maxAbs(KTy));
}
