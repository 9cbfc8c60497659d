import { combine, dot, maxNorm, rescale } from "../numerics/vectors.js";
import type { Hessian } from "./hessian.js";

/** A solve gains half the digits. Refinement, from a fresh residual, gains the rest. */
const REDUCTION = 1e-8;
/** Without rounding, one iteration for each unknown would be enough. */
const ITERATIONS_PER_UNKNOWN = 20;

export type Outcome = "solved" | "unfinished" | "indefinite";

/** Solves (H + shift·I)x = r, where no coordinate's shift is less than the rounding of H. */
export class ConjugateGradients {
  private readonly H: Hessian;
  private readonly shifts: Float64Array;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly work: Float64Array;
  private isFactored = false;

  constructor(H: Hessian) {
    this.H = H;
    this.shifts = new Float64Array(H.units.length);
    this.residual = this.shifts.slice();
    this.direction = this.shifts.slice();
    this.work = this.shifts.slice();
  }

  setShift(shift: number): void {
    const { units, noise } = this.H;
    for (let i = 0; i < units.length; i++) this.shifts[i] = Math.max(shift, noise * units[i]);
    this.isFactored = false;
  }

  /**
   * The diagonal preconditions until that has cost as much as a factor of the band, which then does.
   *
   * @param rounding The error of r, in the metric of the diagonal. With no band, it is not pursued.
   */
  solve(r: Float64Array, x: Float64Array, rounding: number): Outcome {
    const { band, cost } = this.H;
    const limit = ITERATIONS_PER_UNKNOWN * x.length;
    if (!band) return this.iterate(r, x, limit, rounding);
    if (!this.isFactored) {
      const outcome = this.iterate(r, x, Math.floor(band.cost / cost));
      if (outcome !== "unfinished") return outcome;
      band.factor(this.shifts);
      this.isFactored = true;
    }
    return this.iterate(r, x, limit);
  }

  /** At most `limit` iterations, from x = 0. */
  iterate(r: Float64Array, x: Float64Array, limit: number, rounding = 0): Outcome {
    const { H, shifts, residual, direction, work } = this;
    // In units of the largest entry, the inner products stay within range.
    const unit = maxNorm(r);
    x.fill(0);
    if (unit === 0) return "solved";
    for (let i = 0; i < r.length; i++) residual[i] = r[i] / unit;
    let size = this.precondition(residual, direction);
    const target = Math.max(REDUCTION * REDUCTION * size, (rounding / unit) ** 2);
    for (let k = 0; k < limit && size > target; k++) {
      H.apply(direction, work);
      for (let i = 0; i < x.length; i++) work[i] += shifts[i] * direction[i];
      const curvature = dot(direction, work);
      if (curvature < 0) return "indefinite";
      combine(x, 1, x, size / curvature, direction);
      combine(residual, 1, residual, -size / curvature, work);
      const next = this.precondition(residual, work);
      combine(direction, next / size, direction, 1, work);
      size = next;
    }
    rescale(x, unit, x);
    return size <= target ? "solved" : "unfinished";
  }

  /** out ← M⁻¹r. Returns ⟨r, out⟩. */
  private precondition(r: Float64Array, out: Float64Array): number {
    const { H, shifts } = this;
    if (this.isFactored) H.band?.solve(r, out);
    else for (let i = 0; i < r.length; i++) out[i] = r[i] / (H.units[i] + shifts[i]);
    return dot(r, out);
  }
}
