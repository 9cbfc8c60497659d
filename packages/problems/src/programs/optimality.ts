import {
  type Certificate,
  DISTANT_BOUND,
  exceedsShortRounding,
  MISSES,
  ROUNDING,
  rowSize,
  SHORT_ROWS,
  type Tolerances,
  typicalEntry,
} from "@grpda/core/internal";
import { type Entries, maxAbs, norm } from "@grpda/linalg/internal";
import { clamp, type Program, pressedBound, type Solution } from "./program.js";
import { SizedProduct } from "./sized-product.js";

/**
 * Rounding excuses the gap only for terms up to these multiples of each objective's own. The primal
 * limit is larger, since nearly parallel rows really do have huge duals.
 */
const MOST_CANCELLATION = { primal: 1e9, dual: 100 };

/**
 * The rounding of xᵀQx, relative to the objective's terms, at which a point is suspect or refused.
 */
const CURVED_ROUNDING = { suspect: 1e-6, refused: 1e-2 };

/**
 * The signs of an offset in x: every row holds to `miss` of its terms, but a violated one has terms
 * over `ofTerms` times what it is measured against.
 */
const OFFSET = { miss: 1e-6, ofTerms: 1e3 };

/** The violations of one side's constraints, and their effect on the objective. */
class Violations {
  /** Σ violation·|multiplier|, which to first order is how far they let the objective stray. */
  effect = 0;
  /** The largest violation against its own terms alone. */
  strict = 0;
  /** The most that the terms of a violated constraint exceed what it is measured against. */
  offset = 1;
  private squares = 0;
  private worst = 0;
  private readonly allowance: number;

  constructor(allowance: number) {
    this.allowance = allowance;
  }

  /**
   * @param size That of the constraint's own terms.
   * @param datum Its right-hand side, or its cost.
   * @param unit What stands in for terms that vanish. It must not let a small datum pass for 0.
   * @param reference What the violation is measured against, if not its terms.
   */
  add(
    violation: number,
    size: number,
    datum: number,
    unit: number,
    multiplier: number,
    reference: number = size,
  ): void {
    this.effect += violation * Math.abs(multiplier);
    this.strict = Math.max(this.strict, violation / size);
    if (violation <= ROUNDING * size) return;
    const floor = datum === 0 ? unit : clamp(1e3 * Math.abs(datum), 1e-7 * unit, unit);
    const excess = Math.max(violation - this.allowance, 0);
    this.squares += excess * excess;
    this.worst = Math.max(this.worst, excess / (reference + floor));
    this.offset = Math.max(this.offset, size / reference);
  }

  /** A norm alone would let one large right-hand side hide the violation of every other row. */
  residual(size: number): number {
    return Math.max(Math.sqrt(this.squares) / size, this.worst);
  }
}

/** What the rows, or the columns, add to the gap and to its scales. */
interface Sums {
  /** The primal objective less the dual, as a sum of multipliers times slacks, which cancels less. */
  readonly difference: number;
  /**
   * The part of it from slacks that are more than rounding. It counts in full, however large x is.
   */
  readonly slackness: number;
  /** The sizes of the terms of that sum, and of those of the dual objective. */
  readonly terms: number;
  readonly dualTerms: number;
}

/** The optimality conditions of a program. */
export class Optimality {
  /**
   * Whether some point has met every row exactly. That overrules any ray that claims infeasibility.
   */
  hasMetRows = false;
  /** Whether the last point shows the signs of a large offset in x, as `OFFSET` defines them. */
  isOffset = false;
  private readonly program: Program;
  private readonly Ax: SizedProduct;
  private readonly ATy: SizedProduct;
  private readonly Qx: SizedProduct | undefined;
  /**
   * Ax at the corner: the x nearest to 0 within its bounds. Terms that large are only an offset, so
   * they do not loosen the test of a row.
   */
  private readonly atCorner: SizedProduct;
  private readonly rowEntries: Float64Array;
  private readonly columnEntries: Float64Array;
  private readonly typicalCost: number;

  constructor(program: Program) {
    this.program = program;
    this.Ax = new SizedProduct(program.byRows);
    this.ATy = new SizedProduct(program.byColumns);
    this.Qx = program.Q && new SizedProduct(program.Q);
    const { lower, upper } = program.columns;
    this.atCorner = new SizedProduct(program.byRows).of(
      lower.map((bound, j) => clamp(0, bound, upper[j])),
    );
    this.rowEntries = largestEntries(program.byRows);
    this.columnEntries = largestEntries(program.byColumns, this.rowEntries);
    this.typicalCost = typicalEntry(program.c);
  }

  /** Judges an x that is within its bounds, with a y that presses on finite bounds only. */
  judge({ x, y }: Solution, { tolerance, absoluteTolerance }: Tolerances, out: Certificate): void {
    const { c, constant } = this.program;
    this.Ax.of(x);
    this.ATy.of(y);
    const Qx = this.Qx?.of(x);
    const [primal, dual] = [new Violations(absoluteTolerance), new Violations(absoluteTolerance)];
    const typical = typicalEntry(x);
    const cost = Qx ? Math.max(this.typicalCost, typicalEntry(Qx.sizes)) : this.typicalCost;
    const ofRows = this.sumRows(y, typical, primal);
    const ofColumns = this.sumColumns(x, typical, cost, dual);
    const { activities } = ofRows;
    const { value, primalTerms, hiddenSlope } = ofColumns;
    const total = (part: keyof Sums): number => ofRows[part] + ofColumns[part];
    const [difference, slackness] = [total("difference"), total("slackness")];
    const [terms, dualTerms] = [total("terms"), total("dualTerms")];
    // The optimum lies between dual value − dual.effect and primal value +
    // primal.effect, if the effects are taken at an exact solution. They are taken at
    // this point, so the gap is an estimate.
    const gap = Math.max(Math.abs(difference), difference + dual.effect, primal.effect);
    const objective = value + constant;
    const scale = Math.min(1, cost * typical) + Math.min(Math.abs(objective), Math.abs(value));
    // Far out along a flat direction the terms are huge, and their rounding must not excuse a gap.
    const forced = Math.min(
      terms,
      MOST_CANCELLATION.primal * primalTerms,
      MOST_CANCELLATION.dual * dualTerms,
    );
    const rounding = (ROUNDING / 16) * forced;
    const unexcused = Math.max(Math.max(gap, Number.EPSILON * primalTerms) - rounding, slackness);
    const excess = Math.max(unexcused - absoluteTolerance, 0);
    // Far out along a flat direction of Q, the rounding of xᵀQx swamps the linear costs.
    const curved = Qx && value < 0 && maxAbs(c) > 0 ? curvedRounding(Qx.sizes, x) / primalTerms : 0;
    const strict = Math.max(primal.strict, dual.strict, hiddenSlope);
    out.kind = "kkt";
    // A small program can afford to look further, if its point has more rounding than the data force.
    out.isFarOut =
      x.length <= SHORT_ROWS.columns &&
      (excess > 100 * ROUNDING * scale || curved > CURVED_ROUNDING.suspect);
    out.isExact = strict <= ROUNDING && gap <= ROUNDING * terms;
    out.objective = objective;
    out.gap = gap;
    out.primalResidual = primal.residual(1 + Math.sqrt(activities));
    out.dualResidual = dual.residual(1 + norm(c) + (Qx ? norm(Qx.sums) : 0));
    out.error = Math.max(out.primalResidual, out.dualResidual, excess && excess / scale);
    if (curved > CURVED_ROUNDING.refused) out.error = Math.max(out.error, curved);
    const isUnpriced = maxAbs(y) === 0 && (Qx !== undefined || maxAbs(c) > 0);
    if (isUnpriced && out.error <= tolerance)
      out.error = Math.max(out.error, MISSES.unpriced * out.primalResidual);
    out.strictError = Math.max(out.error, strict);
    out.isFeasible = primal.strict <= ROUNDING;
    out.threshold = tolerance;
    out.isMissed = out.holds && x.length <= SHORT_ROWS.columns && this.missesShortRows(x);
    out.isFeasible &&= !out.isMissed;
    out.isExact &&= !out.isMissed;
    this.isOffset = primal.offset > OFFSET.ofTerms && primal.strict < OFFSET.miss;
    this.hasMetRows ||= primal.strict === 0;
  }

  private sumRows(
    y: Float64Array,
    typical: number,
    primal: Violations,
  ): Sums & { activities: number } {
    const { Ax } = this;
    const { rows } = this.program;
    let difference = 0;
    let slackness = 0;
    let terms = 0;
    let dualTerms = 0;
    let activities = 0;
    for (let i = 0; i < y.length; i++) {
      const nearest = clamp(Ax.sums[i], rows.lower[i], rows.upper[i]);
      const violation = Math.abs(Ax.sums[i] - nearest);
      if (violation !== 0) {
        const unit = Math.min(1, this.rowEntries[i] * typical);
        const { sums, sizes } = this.atCorner;
        const beyondCorner = Ax.sizes[i] - sizes[i] + Math.abs(nearest - sums[i]);
        const reference = Math.min(
          rowSize(Ax.sizes[i], Math.abs(nearest)),
          rowSize(Ax.sizes[i], beyondCorner),
        );
        primal.add(violation, Ax.sizes[i], nearest, unit, y[i], reference);
      }
      activities += nearest * nearest;
      const slack = Ax.sums[i] - pressedBound(rows, i, y[i]);
      difference += y[i] * slack;
      if (violation === 0 && Math.abs(slack) > ROUNDING * Ax.sizes[i]) slackness += y[i] * slack;
      terms += Math.abs(y[i]) * Ax.sizes[i];
      dualTerms += Math.abs(y[i] * pressedBound(rows, i, y[i]));
    }
    return { difference, slackness, terms, dualTerms, activities };
  }

  private sumColumns(
    x: Float64Array,
    typical: number,
    cost: number,
    dual: Violations,
  ): Sums & Record<"value" | "primalTerms" | "hiddenSlope", number> {
    const { ATy, Qx } = this;
    const { c, columns } = this.program;
    let difference = 0;
    let slackness = 0;
    let terms = 0;
    let dualTerms = 0;
    let value = 0;
    let primalTerms = 0;
    let hiddenSlope = 0;
    for (let j = 0; j < x.length; j++) {
      const curve = Qx ? Qx.sums[j] : 0;
      const reducedCost = c[j] + curve - ATy.sums[j];
      const size = Math.abs(c[j]) + (Qx ? Qx.sizes[j] : 0) + ATy.sizes[j];
      const slack = x[j] - pressedBound(columns, j, reducedCost);
      value += (c[j] + curve / 2) * x[j];
      primalTerms += Math.abs(c[j] * x[j]) + Math.abs(curve * x[j]);
      terms += size * Math.abs(x[j]);
      dualTerms += Math.abs(curve * x[j]) + (slack === 0 ? size * Math.abs(x[j]) : 0);
      if (reducedCost === 0 || slack === 0) continue;
      // Far out along a flat direction of Q, `ROUNDING` would hide a slope. Short sums round less.
      if (
        Qx &&
        x.length <= SHORT_ROWS.columns &&
        Math.abs(reducedCost) > SHORT_ROWS.rounding * size
      ) {
        const ofData = Math.abs(c[j]) + ATy.sizes[j];
        if (ofData > 0) hiddenSlope = Math.max(hiddenSlope, Math.abs(reducedCost) / ofData);
      }
      // Neither rounding nor the error of y may be multiplied by a huge bound.
      const isNear = Math.abs(slack) <= DISTANT_BOUND * (Math.abs(x[j]) + typical);
      if (isNear && Math.abs(reducedCost) > ROUNDING * size) {
        difference += reducedCost * slack;
        if (Math.abs(slack) > ROUNDING * Math.abs(x[j])) slackness += reducedCost * slack;
      } else {
        const unit = Math.min(1, (this.columnEntries[j] || 1) * cost);
        dual.add(Math.abs(reducedCost), size, c[j], unit, x[j]);
        difference += reducedCost * x[j];
      }
    }
    return { difference, slackness, terms, dualTerms, value, primalTerms, hiddenSlope };
  }

  private missesShortRows(x: Float64Array): boolean {
    const { lower, upper } = this.program.rows;
    const misses = this.Ax.of(x).sums.map((sum, i) =>
      Math.abs(sum - clamp(sum, lower[i], upper[i])),
    );
    return exceedsShortRounding(misses, x, (v, image) => image.set(this.Ax.of(v).sums));
  }
}

function curvedRounding(sizes: Float64Array, x: Float64Array): number {
  return Number.EPSILON * sizes.reduce((sum, size, j) => sum + size * Math.abs(x[j]), 0);
}

function largestEntries(
  { starts, indices, values }: Entries,
  divisors?: Float64Array,
): Float64Array {
  const sizes = new Float64Array(starts.length - 1);
  for (let i = 0; i < sizes.length; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      sizes[i] = Math.max(sizes[i], Math.abs(values[k]) / (divisors ? divisors[indices[k]] : 1));
    }
  }
  return sizes;
}
