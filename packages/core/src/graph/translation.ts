import { setScaled } from "@grpda/linalg/internal";
import { projectOntoDomain } from "../problem/domain.js";
import { type Pair, type Point, refreshProducts, zeroPoint } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { GraphPoint } from "./graph-form.js";
import type { GraphSystem } from "./graph-system.js";

/** If y must be scaled by less than this to be feasible, its gap is too large to be of use. */
const LEAST_SHARE = 0.999;

/** Carries points between the user's problem and its graph form. */
export class Translation {
  private readonly saddle: Saddle;
  private readonly system: GraphSystem;
  private readonly view: Point;

  constructor(saddle: Saddle, system: GraphSystem) {
    this.saddle = saddle;
    this.system = system;
    this.view = zeroPoint(saddle.K);
  }

  /**
   * Writes the point with −s ∈ ∂H(w) that has this x and y. The coordinates that decompositions
   * added are taken from `earlier`, or are 0.
   */
  toGraph({ x, y }: Pair, { w, s }: GraphPoint, earlier?: GraphPoint): void {
    const { system } = this;
    const { columns, form } = system;
    const residual = new Float64Array(system.size);
    const known = earlier?.w.length === w.length ? earlier : undefined;
    w.fill(0).set(known?.w ?? []);
    w.set(x);
    form.K.apply(w.subarray(0, columns), w.subarray(columns));
    s.fill(0);
    if (known) system.multipliers(known.w, known.s, s.subarray(columns));
    s.set(y, columns);
    for (let j = columns; j < s.length; j++) s[j] -= form.slope[j] + form.curvature[j] * w[j];
    system.residual(w, s, residual);
    s.set(residual.subarray(0, columns));
  }

  /** The user's x and y, without their products. They are lent until the next call. */
  toPair({ w, s }: GraphPoint): Point {
    const { view, saddle, system } = this;
    const { x, y } = view;
    x.set(w.subarray(0, x.length));
    system.multipliers(w, s, y);
    // A domain that a decomposition turned into rows is met only in the limit, and s has rounding.
    if (saddle.g.value(x) === Infinity) x.set(projectOntoDomain(saddle.g, x));
    if (saddle.fConjugate.value(y) === Infinity) y.set(projectOntoDomain(saddle.fConjugate, y));
    return view;
  }

  /** The same for a direction, with its products. */
  toDirection({ w, s }: GraphPoint): Point {
    const direction = zeroPoint(this.saddle.K);
    direction.x.set(w.subarray(0, direction.x.length));
    this.system.multipliers(w, s, direction.y, 0);
    return refreshProducts(this.saddle.K, direction);
  }

  /**
   * Where g is zero, the gap is finite only if Kᵀy = 0. The factor makes that so by a small change
   * of y, and shrinking y then brings it back into the domain of f*. Undefined if that fails.
   */
  toDualFeasiblePoint({ w, s }: GraphPoint): Point | undefined {
    const { system, saddle } = this;
    const point = zeroPoint(saddle.K);
    system.projectMultipliers(w, s);
    system.multipliers(w, s, point.y);
    const share = saddle.fConjugate.domainScale?.(point.y) ?? 0;
    if (!(share > LEAST_SHARE)) return undefined;
    point.x.set(w.subarray(0, point.x.length));
    setScaled(point.y, share, point.y);
    return refreshProducts(saddle.K, point);
  }

  toPoint(point: GraphPoint): Point {
    return refreshProducts(this.saddle.K, this.toPair(point));
  }
}
