import { dot, norm } from "@grpda/linalg/internal";
import { type DataScale, trustedScale } from "../problem/data-scale.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { ProxResiduals } from "./prox-residuals.js";
import { type Noise, noiseAt, ROUNDING } from "./rounding.js";

/** Stands in for the size of a vector that is zero, so that its move must be zero too. */
const NOTHING = 1e-60;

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
  private noise: Noise | undefined;
  /** The sizes that the last point was measured against. */
  private sizes: DataScale;
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private readonly moves: ProxResiduals;
  private nearby: Float64Array | undefined;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
    this.sizes = scale;
    this.moves = new ProxResiduals(saddle);
  }

  measure(point: Point, objective: number): void {
    const { moves, scale } = this;
    this.noise = noiseAt(this.saddle, scale, point, objective);
    const isZero = this.noise && Math.abs(objective) <= this.noise.objective;
    this.sizes = trustedScale(scale, point, objective, isZero ? this.noise?.slope : 0);
    const { x, y } = this.sizes;
    const [xSize, ySize] = [x || NOTHING * scale.x, y || NOTHING * scale.y];
    const KxSize = Math.max(norm(point.Kx), scale.gain * xSize);
    const KTySize = Math.max(norm(point.KTy), scale.gain * ySize);
    // A step that is too short could be lost in the prox's own rounding.
    this.tau = (y > 0 && x === 0 ? scale.x : xSize) / KTySize;
    this.sigma = ySize / KxSize;
    this.KTySize = KTySize;
    this.largerSize = Math.max(KxSize, KTySize);
    this.primal = moves.dualMove(point, this.sigma) / ySize;
    this.dual = moves.primalMove(point, this.tau) / xSize;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    const { g, fConjugate } = this.saddle;
    const value = fConjugate.conjugateValue?.(point.Kx) ?? Number.NaN;
    const gValue = g.value(point.x);
    // Where Kx is not feasible, f*(y) gives the size of the term.
    this.measure(
      point,
      Number.isFinite(value)
        ? gValue + value
        : Math.abs(gValue) + Math.abs(fConjugate.value(point.y)),
    );
    this.measureObjectives(point, gValue, value);
    out.kind = "residuals";
    out.objective = this.objective;
    out.primalResidual = this.primal;
    out.dualResidual = this.dual;
    out.error = Math.max(this.primal, this.dual, this.objectiveError(point, tolerances));
    // Residuals are relative to the sizes of the data, so without those they prove nothing.
    if (this.sizes.isExtreme) out.error = Infinity;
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
  private measureObjectives(point: Point, gValue: number, value: number): void {
    const { fConjugate } = this.saddle;
    const u = this.nearKx(point);
    const both = dot(u, this.moves.y);
    let conjugateValue = fConjugate.value(this.moves.y);
    if (!Number.isFinite(conjugateValue)) {
      conjugateValue = both - (fConjugate.conjugateValue?.(u) ?? Number.NaN);
    }
    this.objective = gValue + (Number.isFinite(value) ? value : both - conjugateValue);
    this.dualObjective = this.minusGConjugate(point) - conjugateValue;
  }

  /**
   * The relative error in the objective that the point betrays. The residuals are relative to the
   * data, and pass far too soon where the objective is small beside them: under a large offset, say.
   */
  private objectiveError(point: Point, { absoluteTolerance }: Tolerances): number {
    const { x, y, KTy } = point;
    const { objective, dualObjective } = this;
    const { gain, x: xSize, y: ySize } = this.sizes;
    const size = Math.abs(objective);
    // y carries the rounding of Kx, and ⟨x, Kᵀy⟩ magnifies it.
    const rounding = (this.noise?.objective ?? 0) + ROUNDING * gain * norm(x) * norm(y);
    // Unknown values say nothing, and an objective that is zero to rounding has no relative accuracy.
    if (!(size > rounding && Number.isFinite(dualObjective))) return 0;
    if (size === Infinity) return size;
    const allowed = absoluteTolerance + rounding + Number.EPSILON * (gain * xSize * ySize);
    const disagreement = Math.abs(objective - dualObjective);
    // The objectives can agree by chance, so the dual residual is also held to y's own size.
    const imbalance = this.dual * this.KTySize * xSize;
    return Math.max(
      (disagreement - allowed) / size,
      (imbalance - allowed) / Math.max(size, gain * xSize * norm(y), xSize * norm(KTy)),
    );
  }
}
