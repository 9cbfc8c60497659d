import { combine, setScaled } from "@grpda/linalg/internal";
import type { AffineProx } from "@grpda/prox";
import { applyNormal } from "../problem/counted-operator.js";
import type { Point } from "../problem/point.js";
import { type Saddle, spacesOf } from "../problem/saddle.js";
import { Space, type Spaces } from "./space.js";

/** Kᵀy is updated by a recurrence, and replaced by a true product this often, so that it cannot drift. */
const REFRESH_EVERY = 100;

/** A product of xₙ, kept with that of xₙ₋₁ for a method that extrapolates. */
class Extrapolated {
  private readonly space: Space;
  private readonly previous: Float64Array | undefined;

  /** @param space Gives the step scales of the vector that the product is added to. */
  constructor(space: Space, length: number, extrapolates: boolean) {
    this.space = space;
    this.previous = extrapolates ? new Float64Array(length) : undefined;
  }

  remember(latest: Float64Array): void {
    this.previous?.set(latest);
  }

  /** out ← base + σ·(latest + θ(latest − previous)) */
  ascend(
    out: Float64Array,
    base: Float64Array,
    latest: Float64Array,
    sigma: number,
    theta: number,
  ): void {
    this.space.advance(out, base, sigma * (1 + theta), latest);
    if (this.previous) this.space.advance(out, out, -sigma * theta, this.previous);
  }
}

/** The trials y = prox(yₙ₋₁ + σKx) of one linesearch, each with its Kᵀy. */
export interface DualUpdate {
  /** Takes the products of a new x. */
  begin(): void;
  /** Tries the dual step σ at xₙ + θ(xₙ − xₙ₋₁), and returns ‖Kᵀy − Kᵀyₙ₋₁‖ / ‖y − yₙ₋₁‖. */
  trial(sigma: number, theta: number): number;
  accept(): void;
  /** Called when the point has been replaced from outside. */
  reset?(): void;
}

class GeneralDualUpdate implements DualUpdate {
  protected readonly saddle: Saddle;
  protected readonly point: Point;
  protected readonly spaces: Spaces;
  protected readonly Kx: Extrapolated;
  protected y: Float64Array;
  protected KTy: Float64Array;

  constructor(saddle: Saddle, point: Point, extrapolates: boolean) {
    this.saddle = saddle;
    this.point = point;
    this.spaces = spacesOf(saddle);
    this.Kx = new Extrapolated(this.spaces.y, saddle.K.rows, extrapolates);
    this.y = new Float64Array(saddle.K.rows);
    this.KTy = new Float64Array(saddle.K.columns);
  }

  begin(): void {
    this.Kx.remember(this.point.Kx);
    this.saddle.K.apply(this.point.x, this.point.Kx);
  }

  trial(sigma: number, theta: number): number {
    const { point, spaces, y, KTy } = this;
    this.Kx.ascend(y, point.y, point.Kx, sigma, theta);
    this.applyProx(sigma, theta);
    const moved = spaces.y.distance(y, point.y);
    return moved === 0 ? 0 : spaces.x.gradientDistance(KTy, point.KTy) / moved;
  }

  accept(): void {
    const { point, y, KTy } = this;
    this.y = point.y;
    this.KTy = point.KTy;
    point.y = y;
    point.KTy = KTy;
  }

  /** y ← its prox, and KTy ← Kᵀy. */
  protected applyProx(sigma: number, _theta: number): void {
    this.spaces.y.prox(this.y, sigma);
    this.saddle.K.applyAdjoint(this.y, this.KTy);
  }
}

/**
 * For an affine prox y = c₀v + Σ cₖdₖ with v = yₙ₋₁ + σKx, a trial needs no product:
 * Kᵀy = c₀(Kᵀyₙ₋₁ + σKᵀKx) + Σ cₖKᵀdₖ. That holds only while y has no step scales.
 */
class AffineDualUpdate extends GeneralDualUpdate {
  private readonly affine: AffineProx;
  private readonly coefficients: Float64Array;
  private readonly KTd: Float64Array[];
  private readonly latestKTKx: Float64Array;
  private readonly KTKx: Extrapolated;
  private readonly extrapolates: boolean;
  private accepted = 0;

  constructor(saddle: Saddle, point: Point, extrapolates: boolean, affine: AffineProx) {
    super(saddle, point, extrapolates);
    const { K } = saddle;
    this.affine = affine;
    this.extrapolates = extrapolates;
    this.coefficients = new Float64Array(1 + affine.directions.length);
    this.KTd = affine.directions.map((direction) => {
      const product = new Float64Array(K.columns);
      K.applyAdjoint(direction, product);
      return product;
    });
    this.latestKTKx = new Float64Array(K.columns);
    // The recurrence for Kᵀy is a plain sum, whatever the step scales of x.
    this.KTKx = new Extrapolated(new Space(saddle.g), K.columns, extrapolates);
    this.reset();
  }

  override begin(): void {
    if (this.spaces.y.scales) {
      super.begin();
      return;
    }
    const { point, latestKTKx } = this;
    this.Kx.remember(point.Kx);
    this.KTKx.remember(latestKTKx);
    applyNormal(this.saddle.K, point.x, point.Kx, latestKTKx);
  }

  override accept(): void {
    super.accept();
    if (++this.accepted % REFRESH_EVERY === 0)
      this.saddle.K.applyAdjoint(this.point.y, this.point.KTy);
  }

  reset(): void {
    if (this.extrapolates) this.saddle.K.applyAdjoint(this.point.Kx, this.latestKTKx);
  }

  protected override applyProx(sigma: number, theta: number): void {
    if (this.spaces.y.scales) {
      super.applyProx(sigma, theta);
      return;
    }
    const { y, KTy, KTd, coefficients: c } = this;
    this.affine.coefficients(y, sigma, c);
    this.saddle.fConjugate.prox(y, sigma, y);
    this.KTKx.ascend(KTy, this.point.KTy, this.latestKTKx, sigma, theta);
    if (KTd.length === 0) setScaled(KTy, c[0], KTy);
    for (let k = 0; k < KTd.length; k++) combine(KTy, k === 0 ? c[0] : 1, KTy, c[k + 1], KTd[k]);
  }
}

export function dualUpdate(saddle: Saddle, point: Point, extrapolates: boolean): DualUpdate {
  const { affineProx } = saddle.fConjugate;
  return affineProx
    ? new AffineDualUpdate(saddle, point, extrapolates, affineProx)
    : new GeneralDualUpdate(saddle, point, extrapolates);
}
