import { sum } from "@grpda/linalg/internal";
import type { Design } from "../data/design.js";
import { type Objective, Primal } from "../engine/objective.js";
import { roundedKinks } from "../losses/huber.js";
import type { Kinks, Loss } from "../losses/loss.js";
import { DESIGN, SCHEDULE, SMOOTHING } from "../tuning.js";
import type { Attempt, Finisher } from "./finisher.js";
import { ProximalNewton } from "./proximal-newton.js";

/**
 * For a piecewise linear loss on many rows, where a step along an edge passes few of the kinks. With
 * its kinks rounded, the loss has the same slopes, so Newton's answer for it is a primal and a dual
 * point. Their gap comes from the rows within the rounding, which is narrowed until that will do.
 */
export class Smoothing implements Finisher {
  readonly headStart: number;
  private readonly design: Design;
  private made: { loss: Loss; stiffness: Float64Array; newton: ProximalNewton } | undefined;
  /** The objective on which it has gone as far as it can. Another attempt would only repeat that. */
  private exhausted: Objective | undefined;

  constructor(design: Design) {
    this.design = design;
    this.headStart = SCHEDULE.headStart.newton * design.passCost();
  }

  get work(): number {
    return this.made?.newton.work ?? 0;
  }

  suits({ loss, penalty }: Objective): boolean {
    const { design } = this;
    const isLarge = design.isTall && design.rows * design.width >= DESIGN.leastLarge;
    return isLarge && loss.kinks !== undefined && penalty.separable !== undefined;
  }

  startingCost(objective: Objective, support: number): number {
    return objective === this.exhausted ? Infinity : this.design.hessianCost(support);
  }

  release(): void {
    this.made?.newton.release();
  }

  improve(start: Primal, attempt: Attempt): Primal {
    const { objective, incumbent } = attempt;
    const kinks = objective.loss.kinks as Kinks;
    // The first start may be far off, with many rows tied at their kinks, and gets one wider rounding.
    let most = SMOOTHING.firstGap * start.loss * (this.made ? 1 : SMOOTHING.narrowing);
    if (!this.made) {
      const stiffness = new Float64Array(kinks.at.length);
      const loss = { ...objective.loss, ...roundedKinks(kinks, stiffness), kinks: undefined };
      this.made = { loss, stiffness, newton: new ProximalNewton(this.design, loss) };
    }
    const { loss, stiffness, newton } = this.made;
    const smooth = { ...objective, loss };
    const rises = kinks.upper.map((upper, i) => upper - kinks.lower[i]);
    let point = start;
    for (; !attempt.isOver(); most /= SMOOTHING.narrowing) {
      const goal = Math.max(most, incumbent.thresholdAt(point) / 2);
      const { width, inside } = widthFor(goal, point, kinks, rises);
      for (let i = 0; i < rises.length; i++) stiffness[i] = rises[i] / width;
      const inner = incumbent.alongside(smooth, { tolerance: 0, absoluteTolerance: goal / 2 });
      const reached = newton.improve(new Primal(smooth, point.z, { eta: point.eta }), {
        ...attempt,
        objective: smooth,
        incumbent: inner,
        isOver: () => inner.isSatisfied || attempt.isOver(),
      });
      point = new Primal(objective, reached.z, { eta: reached.eta });
      incumbent.offer(point, inner.best?.y ?? reached.slopes);
      const isNarrowest = inside < SMOOTHING.rowsPerColumn * this.design.width;
      if (!inner.isSatisfied || isNarrowest || most < goal / SMOOTHING.narrowing) break;
    }
    if (!attempt.isOver()) this.exhausted = objective;
    return point;
  }
}

/**
 * About the widest rounding that leaves this gap, and the rows within it. On the side where the slope
 * is s, it reaches to width·s/rise, and a row within it adds at most a quarter of that times s.
 */
function widthFor(
  gap: number,
  { eta, loss }: Primal,
  { at, lower, upper }: Kinks,
  rises: Float64Array,
): { width: number; inside: number } {
  for (let width = (4 * loss) / sum(rises); ; ) {
    let most = 0;
    let inside = 0;
    for (let i = 0; i < eta.length; i++) {
      const past = (eta[i] - at[i]) * rises[i];
      if (past < width * lower[i] || past > width * upper[i]) continue;
      most += (width * (past < 0 || upper[i] === 0 ? lower[i] : upper[i]) ** 2) / (4 * rises[i]);
      inside++;
    }
    if (!(most > 1.2 * gap)) return { width, inside };
    // The gap grows as the square of the width, or in proportion where rows tie.
    width *= Math.sqrt(gap / most);
  }
}
