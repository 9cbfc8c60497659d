import { maxAbs } from "@grpda/linalg/internal";
import type { DataScale } from "../problem/data-scale.js";
import { farthestBound } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { Condition } from "./condition.js";
import { DualityGap } from "./duality-gap.js";
import { objectiveAt } from "./report.js";
import { Residuals } from "./residuals.js";
import { noiseAt, ROUNDING } from "./rounding.js";

/** A bound this many times further out than the point multiplies the error of y in the gap. */
const IDLE = 1e3;

/** Certifies any problem: by its duality gap where that is finite, and else by its residuals. */
export class GeneralCertifier {
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private gap: DualityGap | undefined;
  private ownResiduals: Residuals | undefined;
  private conditions: readonly Condition[] | undefined;
  private bound: number | undefined;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    this.gap ??= new DualityGap(this.saddle, this.scale);
    const hasGap = this.gap.certify(point, tolerances, out);
    if (hasGap && (out.holds || !this.hasIdleBound(point))) return;
    out.clear();
    this.residuals().certify(point, tolerances, out);
    if (out.holds) this.checkEachEntry(point, tolerances, out);
  }

  /** Fills in the residuals of a certificate that did not need them. */
  addResiduals(point: Point, out: Certificate): void {
    if (!Number.isNaN(out.primalResidual)) return;
    const residuals = this.residuals();
    residuals.measure(point, out.objective);
    out.primalResidual = residuals.primal;
    out.dualResidual = residuals.dual;
  }

  /** A norm hides a small row beside a large one. And where all hold to rounding, there is a gap. */
  private checkEachEntry(point: Point, tolerances: Tolerances, out: Certificate): void {
    const { saddle, scale } = this;
    const { tolerance, absoluteTolerance } = tolerances;
    this.conditions ??= [new Condition(saddle, "rows"), new Condition(saddle, "columns")];
    const objective = objectiveAt(saddle, point);
    if (Number.isFinite(objective)) out.objective = objective;
    const size = Math.abs(out.objective);
    const noise = noiseAt(saddle, scale, point, size)?.objective ?? 0;
    const allowed = (terms: number): number => absoluteTolerance + noise + (ROUNDING / 8) * terms;
    const [rows, columns] = this.conditions.map((condition) =>
      condition.fit(
        point,
        absoluteTolerance,
        ({ gap, effect, terms }) =>
          Math.abs(gap) + effect <= (tolerance * size) / 2 + allowed(terms),
      ),
    );
    // A gap that is unknown says nothing.
    const gap = Math.abs(rows.gap || 0) + Math.abs(columns.gap || 0) + rows.effect + columns.effect;
    const rounding = allowed(rows.terms + columns.terms);
    const gapError = gap > rounding && size > noise ? (gap - rounding) / size : 0;
    out.primalResidual = Math.max(out.primalResidual, rows.miss);
    out.dualResidual = Math.max(out.dualResidual, columns.miss);
    out.error = Math.max(out.error, rows.miss, columns.miss, gapError);
    const strictMiss = Math.max(rows.strictMiss, columns.strictMiss);
    out.strictError = Math.max(out.error, strictMiss);
    const isKnown = saddle.g.conjugateValue && saddle.fConjugate.conjugateValue;
    if (!out.holds || strictMiss > ROUNDING || !isKnown || Number.isNaN(rows.gap + columns.gap))
      return;
    out.setGap(out.objective, gap, size, tolerances);
    if (!out.holds) out.threshold += rounding;
    if (!out.holds) out.error = Infinity;
  }

  private hasIdleBound({ x }: Point): boolean {
    this.bound ??= farthestBound(this.saddle.g, x.length);
    return this.bound > IDLE * maxAbs(x);
  }

  private residuals(): Residuals {
    this.ownResiduals ??= new Residuals(this.saddle, this.scale);
    return this.ownResiduals;
  }
}
