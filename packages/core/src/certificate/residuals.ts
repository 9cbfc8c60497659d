import { dot, norm } from "@grpda/linalg/internal";
import { type DataScale, sizesAt } from "../problem/data-scale.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { ProxResiduals } from "./prox-residuals.js";

/**
 * The relative residuals of Kx ∈ ∂f*(y) and −Kᵀy ∈ ∂g(x). Each is the move of a proximal step over
 * the size of its variable, with the step that makes the variable and its gradient equal in size.
 * They are only a first test: the data's scale may come from a huge bound that is never active.
 */
export class Residuals {
  primal = Number.NaN;
  dual = Number.NaN;
  /** How much of `primal` an error of one ulp in each entry of x could explain. */
  primalRounding = 0;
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
    const { moves } = this;
    const scale = sizesAt(this.scale, point);
    const xSize = Math.max(norm(point.x), scale.x);
    const ySize = Math.max(norm(point.y), scale.y);
    const KxSize = Math.max(norm(point.Kx), scale.gain * scale.x);
    const KTySize = Math.max(norm(point.KTy), scale.gain * scale.y);
    this.sigma = ySize / KxSize;
    this.largerSize = Math.max(KxSize, KTySize);
    this.primal = moves.dualMove(point, this.sigma) / ySize;
    this.primalRounding = (Number.EPSILON * scale.gain * norm(point.x)) / KxSize;
    this.dual = moves.primalMove(point, xSize / KTySize) / xSize;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    this.measure(point);
    out.kind = "residuals";
    const { g, fConjugate } = this.saddle;
    const value = fConjugate.conjugateValue?.(point.Kx) ?? Number.NaN;
    out.isAttained = Number.isFinite(value);
    out.objective = g.value(point.x) + (out.isAttained ? value : this.valueNear(point));
    out.primalResidual = this.primal;
    out.dualResidual = this.dual;
    out.error = Math.max(this.primal, this.dual);
    // Residuals are relative to the sizes of the data, so without those they prove nothing.
    if (sizesAt(this.scale, point).isExtreme) out.error = Infinity;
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

  /** If Kx is outside the domain, f is taken at u. Then f(u) and f*(y⁺) add up to ⟨u, y⁺⟩. */
  private valueNear(point: Point): number {
    const { fConjugate } = this.saddle;
    const { y } = this.moves;
    const u = this.nearKx(point);
    const value = fConjugate.conjugateValue?.(u) ?? Number.NaN;
    return Number.isFinite(value) ? value : dot(u, y) - fConjugate.value(y);
  }
}
