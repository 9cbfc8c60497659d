import type { Design } from "../data/design.js";
import { placesOfLeast } from "../data/vectors.js";
import type { Penalty } from "../penalties/penalty.js";
import { ROUNDING } from "../tuning.js";
import type { Certified } from "./incumbent.js";
import type { Objective } from "./objective.js";

type Blocks = NonNullable<Penalty["blocks"]>;

/** Chooses the coordinates that are worth iterating on, in the course of one solve. */
export class WorkingSets {
  private readonly design: Design;
  private readonly objective: Objective;
  private slack: Float64Array | undefined;
  private isScreened: Uint8Array | undefined;

  constructor(design: Design, objective: Objective) {
    this.design = design;
    this.objective = objective;
  }

  /**
   * Gap-safe screening (Ndiaye et al., 2017). The dual of a plain quadratic is 1-strongly concave, so
   * ‖y* − y‖ ≤ √(2·gap), and a column whose constraint is farther from y is zero in every solution.
   */
  screen({ KTy, certificate }: Certified): void {
    const { quadratic } = this.objective.loss;
    if (!quadratic || quadratic.weights) return;
    const { gap, objective, dualScale } = certificate;
    const radius = Math.sqrt(2 * (gap + ROUNDING.value * objective));
    // Hardly a constraint is that far while the gap is still most of the objective.
    if (2 * gap > objective) return;
    const slack = this.slackAt(new Float64Array(KTy.length), KTy, dualScale);
    this.isScreened ??= new Uint8Array(slack.length);
    for (let j = 0; j < slack.length; j++) if (slack[j] > radius) this.isScreened[j] = 1;
  }

  /** The support, the unpenalised and the `kept`; then as many again, or up to `size`, of those nearest to entering. */
  choose(
    { z, KTy, t = 1 }: { z: Float64Array; KTy: Float64Array; t?: number },
    size: number,
    kept: readonly number[] = [],
  ): { coordinates: number[]; isWhole: boolean } {
    const { isScreened } = this;
    const { norms } = this.design;
    const slack = this.slackAt(z, KTy, t || 1);
    let [needed, open] = [0, slack.length];
    for (let j = 0; j < slack.length; j++) {
      if (norms[j] === 0 || isScreened?.[j]) {
        slack[j] = Infinity;
        open--;
      } else if (slack[j] === -Infinity) needed++;
    }
    let held = needed;
    for (const j of [...kept, ...this.objective.free]) {
      if (slack[j] > -Infinity) held++;
      slack[j] = -Infinity;
    }
    const wanted = Math.max(size, held + needed);
    const isWhole = wanted >= open;
    return { coordinates: placesOfLeast(slack, isWhole ? Infinity : wanted), isWhole };
  }

  /** The objective on some coordinates, which include the unpenalised. */
  restrict(coordinates: readonly number[], K: Objective["K"]): Objective {
    const { objective } = this;
    const penalty = (objective.penalty.blocks as Blocks).restrict(coordinates);
    const free: number[] = [];
    for (let p = 0; free.length < objective.free.length; p++) {
      if (coordinates[p] === objective.free[free.length]) free.push(p);
    }
    return { ...objective, K, penalty, free };
  }

  private slackAt(z: Float64Array, KTy: Float64Array, t: number): Float64Array {
    this.slack ??= new Float64Array(z.length);
    (this.objective.penalty.blocks as Blocks).slack(z, KTy, t, this.slack);
    return this.slack;
  }
}
