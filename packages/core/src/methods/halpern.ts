import { addScaled, dot } from "@grpda/linalg/internal";
import { type Pair, type Point, refreshProducts, zeroPair } from "../problem/point.js";
import { type Reflection, type Saddle, spacesOf } from "../problem/saddle.js";
import { generalReflection } from "../steps/reflection.js";
import type { Spaces } from "../steps/space.js";
import { BaseMethod } from "./base-method.js";
import type { MethodParameters } from "./method.js";
import { fixedStep } from "./step-size.js";

/** τσ‖K‖², just inside the limit of 1. */
export const STEP_PRODUCT = 0.995;

/**
 * The reflected Halpern iteration of Lu and Yang (2024), around one step T of the primal-dual
 * algorithm (4): w ← (k + 1)/(k + 2)·(2T(w) − w) + w₀/(k + 2). Its iterate is T(w).
 *
 * It needs T to be firmly nonexpansive, which is not known of the golden-ratio step.
 */
export class Halpern extends BaseMethod {
  private readonly reflection: Reflection;
  private readonly spaces: Spaces;
  private readonly reflected: Pair;
  private readonly move: Pair;
  private readonly KMove: Float64Array;
  /** Steps since the anchor was set. */
  private k = 0;
  // The next step needs neither a copy of T(w) nor its products, so each is made only on demand.
  private hasPair = true;
  private hasProducts = true;

  constructor(saddle: Saddle, start: Point, parameters: MethodParameters) {
    super(saddle, start, fixedStep(saddle.K, parameters, 1, STEP_PRODUCT), parameters.beta);
    this.reflection = saddle.reflection ?? generalReflection(saddle);
    this.spaces = spacesOf(saddle);
    this.reflected = zeroPair(saddle.K);
    this.move = zeroPair(saddle.K);
    this.KMove = new Float64Array(saddle.K.rows);
    this.reflection.anchorAt(start);
  }

  step(): boolean {
    const k = this.k++;
    this.reflection.step(this.tau, this.beta * this.tau, (k + 1) / (k + 2));
    this.hasPair = false;
    this.hasProducts = false;
    return true;
  }

  override pair(): Pair {
    if (!this.hasPair) this.reflection.read(this.point, this.reflected);
    this.hasPair = true;
    return this.point;
  }

  override current(): Point {
    this.pair();
    if (!this.hasProducts) refreshProducts(this.K, this.point);
    this.hasProducts = true;
    return this.point;
  }

  /** ‖T(w) − w‖ in the norm that makes T firmly nonexpansive: ‖x‖²/τ − 2⟨Kx, y⟩ + ‖y‖²/σ. */
  fixedPointError(): number {
    const { spaces, move, reflected, KMove, tau, beta } = this;
    const image = this.pair();
    addScaled(move.x, reflected.x, -1, image.x);
    addScaled(move.y, reflected.y, -1, image.y);
    this.K.apply(move.x, KMove);
    const primal = spaces.x.distance(reflected.x, image.x);
    const dual = spaces.y.distance(reflected.y, image.y);
    const squares = (primal * primal + (dual * dual) / beta) / tau;
    return Math.sqrt(Math.max(squares - 2 * dot(KMove, move.y), 0));
  }

  override restart(from: Point, beta: number): void {
    super.restart(from, beta);
    this.reflection.anchorAt(from);
    this.k = 0;
    this.hasPair = true;
    this.hasProducts = true;
  }
}
