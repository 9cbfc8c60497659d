import type { Certificate, Point, Tolerances } from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { dot, maxAbs } from "@grpda/linalg/internal";
import { largest, least, type Outcomes, outcomesOf, stepNear } from "./outcomes.js";
import { asStrategy } from "./strategies.js";

/** The error of a sum of payoffs, as a share of the sizes of its terms. */
export const PAYOFF_ROUNDING = 16 * Number.EPSILON;
/** Rounding never excuses a gap of more than this share of the mean stake. */
const MOST_EXCUSED = Math.sqrt(Number.EPSILON);
/** The stakes are measured again whenever the gap has fallen by this factor. */
const REVIEW_FACTOR = 64;

/** The largest sign·mean − share·stake of any strategy. */
function best({ means, stakes }: Outcomes, sign: number, share: number = 0): number {
  let most = -Infinity;
  for (let k = 0; k < means.length; k++) most = Math.max(most, sign * means[k] - share * stakes[k]);
  return most;
}

function leastPlayedStake({ stakes }: Outcomes, strategy: Float64Array): number {
  return least(stakes.filter((_, k) => strategy[k] > 0));
}

/**
 * Certifies by the gap max(Kx) − min(Kᵀy), relative to what is at stake. A strategy's stake is the
 * mean distance from the value of the payoffs that it meets, and the scale is the least stake that
 * is played. So neither an offset nor a payoff that play avoids can loosen the test.
 */
export class GameCertifier {
  private readonly K: LinearOperator;
  private scale = 0;
  /**
   * Measuring the stakes costs a pass over the payoffs, so it waits until the gap is below this.
   */
  private nextReview = Infinity;

  constructor(K: LinearOperator) {
    this.K = K;
  }

  /** Judges the strategies that `asStrategy` makes of a point. */
  certify(offered: Point, tolerances: Tolerances, out: Certificate): void {
    const [x, y] = [asStrategy(offered.x), asStrategy(offered.y)];
    const point = x === offered.x && y === offered.y ? offered : this.withProducts(x, y);
    const [upper, lower] = [largest(point.Kx), least(point.KTy)];
    out.setGap(upper, Math.max(upper - lower, 0), this.scale, tolerances);
    // An absolute tolerance needs no stakes, unless the gap is within rounding of the threshold.
    const isClear = Math.abs(out.gap - out.threshold) > PAYOFF_ROUNDING * Math.abs(upper);
    if (tolerances.tolerance === 0 && isClear) return;
    if (out.gap <= this.nextReview) this.review(point, tolerances, out);
  }

  private withProducts(x: Float64Array, y: Float64Array): Point {
    const [Kx, KTy] = [new Float64Array(y.length), new Float64Array(x.length)];
    this.K.apply(x, Kx);
    this.K.applyAdjoint(y, KTy);
    return { x, y, Kx, KTy };
  }

  private review(point: Point, tolerances: Tolerances, out: Certificate): void {
    const { x, y, Kx } = point;
    const roughGap = out.gap;
    const value = dot(Kx, y);
    const { rows, columns } = outcomesOf(this.K, point, value);
    const gapLess = (share: number): number => best(rows, 1, share) + best(columns, -1, share);
    const excusable = MOST_EXCUSED * dot(rows.stakes, y);
    // Where huge payoffs cancel, their rounding could hide a gap, so it is added to the gap.
    const doubtful = gapLess(-PAYOFF_ROUNDING / 4);
    const gap = doubtful > excusable ? doubtful : Math.max(gapLess(0), 0);
    const stake = Math.min(leastPlayedStake(rows, y), leastPlayedStake(columns, x));
    // A stake can be 0, as at a saddle point, so the step between payoffs is a floor under it.
    const step = gap < tolerances.tolerance * stake ? 0 : stepNear(this.K, value);
    this.scale = Math.min(Math.max(stake, step), Number.MAX_VALUE);
    out.setGap(value + best(rows, 1), gap, this.scale, tolerances);

    const noise =
      PAYOFF_ROUNDING * (Math.abs(value) + maxAbs(rows.stakes) + maxAbs(columns.stakes));
    this.nextReview = Math.max(roughGap / REVIEW_FACTOR, out.threshold + noise);
    // A gap that the rounding of each strategy's own payoffs explains cannot be made smaller, and passes.
    const isRounding = gapLess(Math.min(PAYOFF_ROUNDING, tolerances.tolerance)) <= out.threshold;
    if (isRounding && gap <= excusable) out.threshold = Math.max(out.threshold, gap);
  }
}
