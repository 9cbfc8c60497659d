import { dot, norm } from "@grpda/linalg/internal";
import type { DataScale } from "../data-scale.js";
import type { Point, Saddle } from "../saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { ProxResiduals } from "./prox-residuals.js";

/**
 * The relative residuals of Kx ∈ ∂f*(y) and −Kᵀy ∈ ∂g(x). Each is the move of a proximal step over
 * the size of its variable, with the step that makes the variable and its gradient equal in size.
 */
export class Residuals {
  primal = Number.NaN;
  dual = Number.NaN;
  private sigma = 1;
  private largerSize = 1;
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private readonly moves: ProxResiduals;
  private nearby: Float64Array | undefined;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
    this.moves = new ProxResiduals(saddle);
  }

  measure(point: Point): void {
    const { scale, moves } = this;
    const xSize = Math.max(norm(point.x), scale.x);
    const ySize = Math.max(norm(point.y), scale.y);
    const KxSize = Math.max(norm(point.Kx), scale.gain * scale.x);
    const KTySize = Math.max(norm(point.KTy), scale.gain * scale.y);
    this.sigma = ySize / KxSize;
    this.largerSize = Math.max(KxSize, KTySize);
    this.primal = moves.dualMove(point, this.sigma) / ySize;
    this.dual = moves.primalMove(point, xSize / KTySize) / xSize;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    this.measure(point);
    out.kind = "residuals";
    out.objective = this.saddle.g.value(point.x) + this.fNear(point);
    out.primalResidual = this.primal;
    out.dualResidual = this.dual;
    out.error = Math.max(this.primal, this.dual);
    out.scale = 1;
    out.threshold = tolerances.tolerance + tolerances.absoluteTolerance / this.largerSize;
  }

  /** f(Kx); or, where that is infinite or unknown, f(u) at the u ∈ ∂f*(y⁺) that the dual step found. */
  private fNear({ y, Kx }: Point): number {
    const { fConjugate } = this.saddle;
    const value = fConjugate.conjugateValue?.(Kx) ?? Number.NaN;
    if (Number.isFinite(value)) return value;
    const stepped = this.moves.y;
    this.nearby ??= new Float64Array(y.length);
    const u = this.nearby;
    for (let i = 0; i < u.length; i++) u[i] = Kx[i] + (y[i] - stepped[i]) / this.sigma;
    const byFenchelYoung = dot(u, stepped) - fConjugate.value(stepped);
    return Number.isFinite(byFenchelYoung)
      ? byFenchelYoung
      : (fConjugate.conjugateValue?.(u) ?? value);
  }
}
