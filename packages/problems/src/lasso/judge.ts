import { Certificate, DEFAULT_TOLERANCE, type Tolerances } from "@grpda/core/internal";
import { countNonzeros, setScaled } from "@grpda/linalg/internal";
import type { Design } from "../design/design.js";
import { center, type Target } from "../design/target.js";
import { FreeSpace } from "./free-space.js";
import { lassoGap, type Penalised } from "./lasso-gap.js";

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
  /** Since `begin`. */
  products = 0;
  readonly penalised: Penalised;
  free: FreeSpace;
  private leader: Judged | undefined;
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

  /** The point with the best certificate. One must have been offered since `begin`. */
  get best(): Judged {
    return this.leader as Judged;
  }

  get isSatisfied(): boolean {
    const { tolerance, absoluteTolerance } = this.tolerances;
    return tolerance + absoluteTolerance > 0 && this.leader?.certificate.holds === true;
  }

  /** Turns to the penalties λwⱼ. False if too many columns are unpenalised for a gap to be had. */
  begin(lambda: number, weights: Float64Array, tolerances: Partial<Tolerances>): boolean {
    const { lambdas, negligible } = this.penalised;
    const { design } = this;
    const { tolerance = DEFAULT_TOLERANCE, absoluteTolerance = 0 } = tolerances;
    this.tolerances = { tolerance, absoluteTolerance };
    this.products = 0;
    this.leader = undefined;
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
    const { design, target } = this;
    const residual = new Float64Array(design.rows);
    const gradient = new Float64Array(design.columns);
    const isZero = countNonzeros(x) === 0;
    if (isZero) {
      setScaled(residual, -1, target.values);
      setScaled(gradient, -1, design.productsWith(target));
    } else design.applyResidual(x, target.values, residual, gradient);
    this.products += isZero ? 1 : 2;
    return { x, residual, gradient };
  }

  times(x: Float64Array): Float64Array {
    const Kx = new Float64Array(this.design.rows);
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
    if (!this.leader || certificate.isBetterThan(this.leader.certificate)) this.leader = judged;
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
