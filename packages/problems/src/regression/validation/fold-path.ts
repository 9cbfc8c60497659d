import type { SolveOptions } from "@grpda/core";
import { DEFAULT_TOLERANCE } from "@grpda/core/internal";
import { combine } from "@grpda/linalg/internal";
import type { Solution } from "../engine/engine.js";
import type { Regression } from "../regression.js";
import { SEARCH } from "../tuning.js";

/** A point with its λ, its penalty P at λ = 1, and how it was found. */
interface Anchor extends Pick<Solution, "outcome"> {
  readonly lambda: number;
  readonly z: Float64Array;
  readonly penalty: number;
  /** How much mixing may add to its gap. NaN if it has no gap to rely on. */
  readonly spare: number;
}

/**
 * The fits of a fold, at one λ after another. Where the path is nearly straight, only some are solved.
 * The objective is convex in z and its dual concave in (y, λ). So the mix of two fits a and b, by the θ that
 * gives λ, has a gap of at most the mix of theirs plus θ(1 − θ)(λ_a − λ_b)(P_b − P_a).
 */
export class FoldPath {
  private readonly regression: Regression;
  /** The loss is a sum, so fewer rows call for less of the penalty. */
  private readonly share: number;
  private behind: Anchor | undefined;
  private ahead: Anchor | undefined;
  /** The growth of P for each unit that log λ falls, of late. */
  private growth = Number.NaN;

  constructor(regression: Regression, share: number) {
    this.regression = regression;
    this.share = share;
  }

  /** The fit at the first of some values of λ, which go on falling from those before. */
  next(lambdas: readonly number[], options: SolveOptions): Pick<Anchor, "z" | "outcome"> {
    const [lambda] = lambdas;
    this.ahead ??= this.solve(this.farthest(lambdas), options);
    const { behind, ahead } = this;
    if (behind && ahead.lambda < lambda) {
      const theta = (lambda - ahead.lambda) / (behind.lambda - ahead.lambda);
      const bend = (behind.lambda - ahead.lambda) * (ahead.penalty - behind.penalty);
      if (theta * (1 - theta) * bend <= ahead.spare) {
        const z = new Float64Array(ahead.z.length);
        combine(z, theta, behind.z, 1 - theta, ahead.z);
        return { z, outcome: ahead.outcome };
      }
      this.behind = this.solve(lambda, options);
      return this.behind;
    }
    if (behind) this.growth = (ahead.penalty - behind.penalty) / Math.log(behind.lambda / lambda);
    [this.behind, this.ahead] = [ahead, undefined];
    return ahead;
  }

  /** The last λ to which the path promises to be straight enough. */
  private farthest(lambdas: readonly number[]): number {
    const { behind, growth } = this;
    const isStraightTo = (lambda: number, k: number): boolean => {
      if (k === 0 || !behind) return k === 0;
      const fall = behind.lambda / lambda;
      const bend = (behind.lambda - lambda) * growth * Math.log(fall);
      return fall <= SEARCH.widestMix && bend / 4 <= behind.spare / 2;
    };
    return lambdas.findLast(isStraightTo) as number;
  }

  private solve(lambda: number, options: SolveOptions): Anchor {
    const { regression, share } = this;
    const { tolerance = DEFAULT_TOLERANCE } = options;
    const { primal, certificate, objective, outcome } = regression.solve(lambda * share, {
      ...options,
      tolerance: (1 - SEARCH.mixing) * tolerance,
    });
    const isTrusted =
      outcome.status === "optimal" && certificate.kind === "gap" && !regression.winsorized;
    return {
      lambda,
      z: primal.z,
      penalty: objective.penalty.value(primal.z) / lambda,
      spare: isTrusted ? SEARCH.mixing * tolerance * certificate.objective : Number.NaN,
      outcome,
    };
  }
}
