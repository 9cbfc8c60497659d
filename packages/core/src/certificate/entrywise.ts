import { maxAbs } from "@grpda/linalg/internal";
import { conjugate, type Decomposition } from "@grpda/prox";
import { type DataScale, fallbackSizes } from "../problem/data-scale.js";
import { isConstantOnDomain } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { Condition } from "./condition.js";
import { gradientMiss } from "./gradient.js";
import { Offset } from "./offset.js";
import { objectiveAt } from "./report.js";
import { DATA_ROUNDING, gapRounding, noiseAt, ROUNDING, termSizes } from "./rounding.js";
import { missesDespiteRounding, missesShortRows } from "./soundness.js";
import { MISSES } from "./thresholds.js";

/**
 * The second test of a point whose residuals are small. In a norm, a large row hides a
 * small one, so this measures each constraint against its own terms. If all hold to
 * rounding, the gap is a true bound.
 */
export class EntrywiseTest {
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private readonly partsOfG: Decomposition | undefined;
  private readonly offset: Offset;
  private readonly rows: Condition;
  private readonly columns: Condition;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
    this.partsOfG = saddle.g.decompose?.(saddle.K.columns);
    this.offset = new Offset(saddle);
    this.rows = new Condition(saddle, "rows");
    this.columns = new Condition(saddle, "columns");
  }

  /** Adds its findings to a certificate by residuals. */
  apply(point: Point, tolerances: Tolerances, out: Certificate): void {
    const { saddle, scale } = this;
    const { K, g, fConjugate } = saddle;
    const { tolerance, absoluteTolerance: allowance } = tolerances;
    const objective = objectiveAt(saddle, point);
    if (Number.isFinite(objective)) out.objective = objective;
    const size = Math.abs(out.objective);
    const rowSizes = termSizes(K, "x", point.x);
    const columnSizes = termSizes(K, "y", point.y);
    const gradient = gradientMiss(this.partsOfG, point, columnSizes);
    const noise = noiseAt(saddle, scale, point, size);
    const wanted = allowance + tolerance * size;
    const { rounding, isHiding } = gapRounding(
      saddle,
      point,
      { objective: size, wanted },
      rowSizes,
      noise?.objective,
    );

    const least = fallbackSizes(scale, point, size);
    // At a perfect fit y is only the rounding of a residual, so its own size is no scale.
    if (noise && size <= noise.objective) least.y = Math.min(noise.slope, scale.y);
    const beyondOffset = out.isAttained ? undefined : this.offset.termsBeyond(point.x);
    const enough = (wanted + rounding) / 2;
    const rows = this.rows.misses(
      point,
      { sizes: rowSizes, beyondOffset, leastNorm: least.x, allowance },
      enough,
    );
    const columns = this.columns.misses(
      point,
      { sizes: columnSizes, leastNorm: least.y, allowance },
      enough,
    );
    // An unknown gap is NaN, and counts as 0.
    const gap = (rows.gap || 0) + (columns.gap || 0);
    const excess = gap - allowance - rounding;
    const gapError = isHiding ? Infinity : excess > 0 ? excess / size : 0;
    const strictMiss = Math.max(
      rows.strictMiss,
      columns.strictMiss,
      gradient > ROUNDING ? gradient : 0,
    );
    out.primalResidual = Math.max(out.primalResidual, rows.miss);
    out.dualResidual = Math.max(out.dualResidual, columns.miss);
    out.error = Math.max(out.error, rows.miss, columns.miss, gapError);
    if (out.holds && rows.miss > 0 && maxAbs(point.y) === 0 && this.hasObjective(point))
      out.error = Math.max(out.error, MISSES.unpriced * rows.miss);
    if (out.holds) {
      const magnified = [this.rows.magnified(rows.miss), this.columns.magnified(columns.miss)];
      out.error = Math.max(out.error, ...magnified);
    }
    out.strictError = Math.max(out.error, strictMiss);
    out.isMissed =
      out.holds &&
      (rows.strictMiss === 0 || out.error <= DATA_ROUNDING) &&
      (missesShortRows(saddle, point) || missesDespiteRounding(saddle, point));
    out.isFeasible = rows.strictMiss === 0 && !out.isMissed;
    const isKnown = g.conjugateValue && fConjugate.conjugateValue && rows.gap + columns.gap >= 0;
    if (!out.holds || strictMiss > 0 || !out.isFeasible || !isKnown) return;
    out.setGap(out.objective, gap, size, tolerances);
    if (!out.holds) out.threshold += rounding;
  }

  private hasObjective({ x, Kx }: Point): boolean {
    const { g, fConjugate } = this.saddle;
    return !isConstantOnDomain(g, x) || !isConstantOnDomain(conjugate(fConjugate), Kx);
  }
}
