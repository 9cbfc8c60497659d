import { addScaled, dot, multiplyEach, norm, sum } from "@grpda/linalg/internal";
import { adjointProductOf, type Objective, productOf } from "../solver/objective.js";
import type { Penalty } from "../solver/penalty.js";
import { conjugateGradient } from "./conjugate-gradient.js";

const HALVINGS = 30;
/** Conjugate gradients cut the residual of each Newton system by this factor. */
const STEP_ACCURACY = 0.03;

/** Descent on loss(Kz) + penalty(z): a proximal step picks the support, and Newton's moves on it. */
export class Newton {
  z: Float64Array;
  Kz: Float64Array;
  value: number;
  /** The loss's gradient at Kz. */
  readonly y: Float64Array;
  private readonly curvatures: Float64Array;
  private readonly K: Objective["K"];
  private readonly penalty: Penalty;
  private readonly loss: Objective["loss"];
  /** Levenberg's damping, which grows while the steps overshoot. */
  private damping = 1e-3;

  constructor({ K, loss, penalty }: Objective, start: Float64Array) {
    this.K = K;
    this.penalty = penalty;
    this.loss = loss;
    this.z = start.slice();
    this.Kz = productOf(K, start);
    this.value = loss.f.value(this.Kz) + penalty.value(start);
    this.y = new Float64Array(K.rows);
    this.curvatures = new Float64Array(K.rows);
    loss.differentiate?.(this.Kz, this.y, this.curvatures);
  }

  /** False if neither half of the step could descend. */
  step(): boolean {
    const before = this.z;
    this.proximalStep();
    this.newtonStep();
    return this.z !== before;
  }

  private get typicalCurvature(): number {
    return sum(this.curvatures) / this.K.rows || norm(this.y) / (norm(this.Kz) || 1) || 1;
  }

  private proximalStep(): void {
    const gradient = adjointProductOf(this.K, this.y);
    const first = 1 / this.typicalCurvature;
    this.backtrack(0.25, (t, trial) => {
      addScaled(trial, this.z, -t * first, gradient);
      this.penalty.prox(trial, t * first, trial);
    });
  }

  private newtonStep(): void {
    const { K, penalty, z, curvatures } = this;
    const { starts, units, slopes, firstNonnegative } = penalty.groups;
    const typical = this.typicalCurvature;
    const descent = adjointProductOf(K, this.y).map((entry) => -entry);
    // The penalty's Hessian in a group is diag(diagonal) − radial·radialᵀ.
    const diagonal = new Float64Array(z.length);
    const radial = new Float64Array(z.length);
    const preconditioner = new Float64Array(z.length);
    const wide: number[] = [];
    for (let k = 0; k < penalty.count; k++) {
      const r = penalty.sizeOf(k, z);
      if (r === 0 && slopes[k] > 0) continue;
      const bend = slopes[k] > 0 ? slopes[k] / r : 0;
      const isWide = bend > 0 && starts[k + 1] > starts[k] + 1;
      if (isWide) wide.push(k);
      for (let j = starts[k]; j < starts[k + 1]; j++) {
        if (j >= firstNonnegative && z[j] === 0) continue;
        const d2 = units[j] * units[j];
        const stiffness = penalty.groups.curvatures[k];
        descent[j] -= (bend + stiffness) * d2 * z[j];
        diagonal[j] = (isWide ? bend + stiffness : stiffness) * d2 + this.damping * typical;
        if (isWide) radial[j] = (Math.sqrt(bend) * d2 * z[j]) / r;
        preconditioner[j] = 1 / (typical + diagonal[j] - radial[j] ** 2);
      }
    }
    const work = new Float64Array(K.rows);
    const apply = (v: Float64Array, out: Float64Array): void => {
      K.apply(v, work);
      multiplyEach(work, curvatures, work);
      K.applyAdjoint(work, out);
      for (let j = 0; j < v.length; j++) out[j] += diagonal[j] * v[j];
      for (const k of wide) {
        let along = 0;
        for (let j = starts[k]; j < starts[k + 1]; j++) along += radial[j] * v[j];
        for (let j = starts[k]; j < starts[k + 1]; j++) out[j] -= along * radial[j];
      }
    };
    const steps = 20 + 2 * Math.min(K.rows, K.columns);
    const move = conjugateGradient({ apply, preconditioner }, descent, STEP_ACCURACY, steps);
    if (!(dot(move, descent) > 0)) return;
    const t = this.backtrack(0.5, (length, trial) => {
      addScaled(trial, z, length, move);
      this.stopAtZero(trial);
    });
    this.damping = t === 1 ? this.damping / 10 : Math.min(this.damping / Math.max(t, 0.01), 1);
  }

  /** Puts at zero whatever passed through zero on the way from z, as the penalty has a kink there. */
  private stopAtZero(trial: Float64Array): void {
    const { starts, units, slopes, firstNonnegative } = this.penalty.groups;
    for (let j = firstNonnegative; j < trial.length; j++) trial[j] = Math.max(trial[j], 0);
    for (let k = 0; k < slopes.length; k++) {
      let along = 0;
      for (let j = starts[k]; j < starts[k + 1]; j++) along += units[j] ** 2 * this.z[j] * trial[j];
      if (along < 0 && slopes[k] > 0) trial.fill(0, starts[k], starts[k + 1]);
    }
  }

  /** Moves to the first trial that is no worse, to rounding. Returns its length, or 0. */
  private backtrack(shrink: number, place: (t: number, trial: Float64Array) => void): number {
    const trial = new Float64Array(this.z.length);
    const Kz = new Float64Array(this.K.rows);
    for (let t = 1; t > 2 ** -HALVINGS; t *= shrink) {
      place(t, trial);
      this.K.apply(trial, Kz);
      const value = this.loss.f.value(Kz) + this.penalty.value(trial);
      if (!(value <= this.value + 8 * Number.EPSILON * Math.abs(this.value))) continue;
      this.z = trial;
      this.Kz = Kz;
      this.value = value;
      this.loss.differentiate?.(Kz, this.y, this.curvatures);
      return t;
    }
    return 0;
  }
}
