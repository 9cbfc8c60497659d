import { dot, norm } from "@grpda/linalg/internal";
import { type DataScale, trustedScale } from "../problem/data-scale.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { ProxResiduals } from "./prox-residuals.js";
import { objectiveFloor, objectiveRounding } from "./rounding.js";

/**
 * The relative residuals of Kx ∈ ∂f*(y) and −Kᵀy ∈ ∂g(x). Each is the move of a proximal step over
 * the size of its variable, with the step that makes the variable and its gradient equal in size.
 */
export class Residuals {
  primal = Number.NaN;
  dual = Number.NaN;
  private objective = Number.NaN;
  private dualObjective = Number.NaN;
  private tau = 1;
  private sigma = 1;
  private KTySize = 1;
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
    const { moves } = this;
    const scale = trustedScale(this.scale, point);
    const xSize = Math.max(norm(point.x), scale.x);
    const ySize = Math.max(norm(point.y), scale.y);
    const KxSize = Math.max(norm(point.Kx), scale.gain * scale.x);
    const KTySize = Math.max(norm(point.KTy), scale.gain * scale.y);
    this.tau = xSize / KTySize;
    this.sigma = ySize / KxSize;
    this.KTySize = KTySize;
    this.largerSize = Math.max(KxSize, KTySize);
    this.primal = moves.dualMove(point, this.sigma) / ySize;
    this.dual = moves.primalMove(point, this.tau) / xSize;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    this.measure(point);
    this.measureObjectives(point);
    out.kind = "residuals";
    out.objective = this.objective;
    out.primalResidual = this.primal;
    out.dualResidual = this.dual;
    out.error = Math.max(this.primal, this.dual, this.objectiveError(point, tolerances));
    out.scale = 1;
    out.threshold = tolerances.tolerance + tolerances.absoluteTolerance / this.largerSize;
  }

  /** The u ∈ ∂f*(y⁺) that the dual step found, which is near Kx. */
  private nearKx({ y, Kx }: Point): Float64Array {
    this.nearby ??= new Float64Array(y.length);
    const { nearby: u, moves, sigma } = this;
    for (let i = 0; i < u.length; i++) u[i] = Kx[i] + (y[i] - moves.y[i]) / sigma;
    return u;
  }

  /** −g*(v) for the v ∈ ∂g(x⁺) that the primal step found, which is near −Kᵀy. */
  private minusGConjugate({ x, KTy }: Point): number {
    const { tau, moves } = this;
    let value = this.saddle.g.value(moves.x);
    for (let i = 0; i < x.length; i++) value -= moves.x[i] * ((x[i] - moves.x[i]) / tau - KTy[i]);
    return value;
  }

  /**
   * The objective, and the dual objective, each at a nearby point where its own is infinite or
   * unknown. Either of f(u) and f*(y⁺) gives the other, as they add up to ⟨u, y⁺⟩.
   */
  private measureObjectives(point: Point): void {
    const { g, fConjugate } = this.saddle;
    const u = this.nearKx(point);
    const both = dot(u, this.moves.y);
    let conjugateValue = fConjugate.value(this.moves.y);
    if (!Number.isFinite(conjugateValue)) {
      conjugateValue = both - (fConjugate.conjugateValue?.(u) ?? Number.NaN);
    }
    const value = fConjugate.conjugateValue?.(point.Kx) ?? Number.NaN;
    this.objective = g.value(point.x) + (Number.isFinite(value) ? value : both - conjugateValue);
    this.dualObjective = this.minusGConjugate(point) - conjugateValue;
  }

  /**
   * The relative error in the objective that the point betrays. The residuals are relative to the
   * data, and pass far too soon where the objective is small beside them: under a large offset, say.
   */
  private objectiveError(point: Point, { absoluteTolerance }: Tolerances): number {
    const { x, y, KTy } = point;
    const { objective, dualObjective } = this;
    const scale = trustedScale(this.scale, point);
    const size = Math.abs(objective);
    const rounding = objectiveRounding(this.saddle, scale, x, y);
    // Unknown values say nothing, and an objective that is zero to rounding has no relative accuracy.
    if (!(size > rounding && Number.isFinite(dualObjective))) return 0;
    if (size === Infinity) return size;
    const xSize = Math.max(norm(x), scale.x);
    // y carries the rounding of Kx, and ⟨x, Kᵀy⟩ magnifies it.
    const allowed = absoluteTolerance + rounding + Number.EPSILON * (scale.gain * xSize * scale.y);
    const disagreement = Math.abs(objective - dualObjective);
    // The objectives can agree by chance, so the dual residual is also held to y's own size.
    const imbalance = this.dual * this.KTySize * xSize;
    const reference = Math.max(size, objectiveFloor(scale));
    return Math.max(
      (disagreement - allowed) / reference,
      (imbalance - allowed) / Math.max(reference, scale.gain * xSize * norm(y), xSize * norm(KTy)),
    );
  }
}
