import { Certificate, type Tolerances } from "@grpda/core/internal";
import { addScaled, setScaled } from "@grpda/linalg/internal";
import type { Design } from "./design.js";
import { FreeSpace } from "./free-space.js";
import { lassoGap, type Penalised } from "./lasso-gap.js";
import { center, type Target } from "./target.js";

/** A λⱼ below this share of ‖kⱼ‖‖b‖ is lost in the rounding of Kᵀy. */
const NEGLIGIBLE = 1e-14;

/** Coefficients with the products that go with them. Never changed once made. */
export interface Primal {
  readonly x: Float64Array;
  readonly residual: Float64Array;
  readonly gradient: Float64Array;
}

export interface Dual {
  readonly y: Float64Array;
  readonly KTy: Float64Array;
}

/** A primal and a dual point with their certificate. The feasible point is dualScale·y. */
export interface Judged extends Primal, Dual {
  readonly certificate: Certificate;
}

/** Takes gaps on the whole problem, in the user's units and from fresh products, and keeps the best. */
export class Judge {
  products = 0;
  readonly penalised: Penalised;
  free: FreeSpace;
  best: Judged | undefined;
  private readonly design: Design;
  private readonly target: Target;
  private tolerances: Tolerances = { tolerance: 0, absoluteTolerance: 0 };

  constructor(design: Design, target: Target) {
    this.design = design;
    this.target = target;
    this.free = new FreeSpace(design.operator, [], design.centres);
    this.penalised = {
      lambdas: new Float64Array(design.columns),
      negligible: design.norms.map((norm) =>
        norm > 0 ? NEGLIGIBLE * norm * target.size : Infinity,
      ),
      targetSize: target.size,
      rawTargetSize: target.rawSize,
    };
  }

  get isSatisfied(): boolean {
    const { tolerance, absoluteTolerance } = this.tolerances;
    return tolerance + absoluteTolerance > 0 && this.best?.certificate.holds === true;
  }

  /** Turns to the penalties λwⱼ. False if too many columns are unpenalised for a gap to be had. */
  begin(lambda: number, weights: Float64Array, tolerances: Tolerances): boolean {
    const { lambdas, negligible } = this.penalised;
    const { design } = this;
    this.tolerances = tolerances;
    this.best = undefined;
    setScaled(lambdas, lambda, weights);
    const free: number[] = [];
    for (let j = 0; j < lambdas.length; j++) {
      if (lambdas[j] <= negligible[j] && design.norms[j] > 0) free.push(j);
    }
    // These sets are nested as λ varies, so one size means one set.
    if (free.length === this.free.columns.length) return true;
    if (!FreeSpace.isAffordable(design.rows, free.length)) return false;
    this.free = new FreeSpace(design.operator, free, design.centres);
    this.products += free.length;
    return true;
  }

  /** The products of x, which the result keeps. */
  at(x: Float64Array): Primal {
    const residual = this.times(x);
    addScaled(residual, residual, -1, this.target.values);
    return { x, residual, gradient: this.timesAdjoint(residual) };
  }

  times(x: Float64Array): Float64Array {
    const Kx = new Float64Array(this.design.rows);
    if (isZero(x)) return Kx;
    this.design.operator.apply(x, Kx);
    this.products++;
    return Kx;
  }

  /** Judges x with a guess at the dual point; by default its residual. */
  offer(primal: Primal, guess?: Float64Array): Judged {
    const isResidual = !guess && this.free.columns.length === 0;
    const dual = isResidual
      ? { y: primal.residual, KTy: primal.gradient }
      : this.dualNear(guess ?? primal.residual);
    const certificate = new Certificate();
    lassoGap(this.penalised, primal, dual, this.tolerances, certificate);
    const { x, residual, gradient } = primal;
    const judged = { x, residual, gradient, y: dual.y, KTy: dual.KTy, certificate };
    if (!this.best || certificate.isBetterThan(this.best.certificate)) this.best = judged;
    return judged;
  }

  private dualNear(guess: Float64Array): Dual {
    const y = guess.slice();
    if (this.design.centres) center(y);
    this.free.removeFrom(y);
    return { y, KTy: this.timesAdjoint(y) };
  }

  private timesAdjoint(y: Float64Array): Float64Array {
    const KTy = new Float64Array(this.design.columns);
    this.design.operator.applyAdjoint(y, KTy);
    this.products++;
    return KTy;
  }
}

function isZero(x: Float64Array): boolean {
  for (let j = 0; j < x.length; j++) if (x[j] !== 0) return false;
  return true;
}
