import { addScaled, conjugateGradient, dot, sum } from "@grpda/linalg/internal";
import type { Design } from "../data/design.js";
import { estimatedGap } from "../engine/gap.js";
import { type Objective, Primal } from "../engine/objective.js";
import type { Curvature } from "../losses/loss.js";
import type { Expansion } from "../penalties/penalty.js";
import { NEWTON, SCHEDULE } from "../tuning.js";
import { type Attempt, type Finisher, onWorkingSets } from "./finisher.js";
import { backtrack, Stalls } from "./line-search.js";

/**
 * For groups, and for supports too large for a Gram matrix: a proximal step picks the support, and
 * Newton's step, by conjugate gradients, moves on it.
 */
export class NewtonCg implements Finisher {
  work = 0;
  readonly headStart: number;
  private readonly design: Design;
  /** Levenberg's damping, which grows while the steps overshoot. */
  private damping = 0;

  constructor(design: Design) {
    this.design = design;
    this.headStart = SCHEDULE.headStart.newton * design.passCost();
  }

  /** On a plain LASSO that is too large for a Gram matrix, the iteration is faster. */
  suits({ loss, penalty, freeColumns }: Objective): boolean {
    const isLasso = loss.quadratic && penalty.separable && !penalty.separable.curvatures;
    return loss.curvature !== undefined && (!isLasso || freeColumns !== undefined);
  }

  improve(primal: Primal, attempt: Attempt): Primal {
    const { design } = this;
    const { objective, incumbent } = attempt;
    const threshold = incumbent.thresholdAt(primal);
    let gap = estimatedGap(objective, primal);
    this.damping = 1e-3;
    const from = { primal, KTy: primal.gradient, kept: [] };
    return onWorkingSets(design, from, attempt, (part, z, { isWhole }) => {
      // While the working set may still grow, two more digits will do.
      gap = isWhole ? 0 : gap / 100;
      const [cost, stalls] = [design.passCost(z.length), new Stalls(part)];
      let point = new Primal(part, z);
      for (let isDone = false; !isDone && !attempt.isOver(); ) {
        const [before, products] = [point, design.products];
        point = this.newtonStep(part, this.proximalStep(part, point));
        this.work += cost * (design.products - products);
        const goal = Math.max(gap, Math.min(threshold, incumbent.thresholdAt(point, part)) / 4);
        isDone =
          stalls.count(before, point) >= NEWTON.mostStalls || estimatedGap(part, point) <= goal;
      }
      return { z: point.z };
    });
  }

  private curvatureAt({ loss, scale }: Objective, point: Primal): [Curvature, number] {
    const curvature = loss.curvature?.(point.eta, point.slopes) as Curvature;
    return [curvature, sum(curvature.block(0, 0)) / this.design.rows || scale.y / scale.z];
  }

  private proximalStep(part: Objective, point: Primal): Primal {
    const step = 1 / this.curvatureAt(part, point)[1];
    const place = (t: number): Primal => {
      const z = new Float64Array(point.z.length);
      addScaled(z, point.z, -t * t * step, point.gradient);
      part.penalty.prox(z, t * t * step, z);
      return new Primal(part, z);
    };
    return backtrack(part, point, place).point;
  }

  private newtonStep(part: Objective, point: Primal): Primal {
    const { K, penalty } = part;
    const [curvature, typical] = this.curvatureAt(part, point);
    const local = penalty.blocks?.expand(point.z) as Expansion;
    const damping = this.damping * typical;
    const { gradient: descent, diagonal, isSmooth } = local;
    const preconditioner = new Float64Array(K.columns);
    for (let j = 0, { gradient } = point; j < K.columns; j++) {
      descent[j] = -descent[j] - gradient[j];
      preconditioner[j] = isSmooth[j] / (typical + diagonal[j] + damping);
    }
    const work = new Float64Array(K.rows);
    const apply = (v: Float64Array, out: Float64Array): void => {
      K.apply(v, work);
      curvature.apply(work);
      K.applyAdjoint(work, out);
      addScaled(out, out, damping, v);
      local.addProduct(v, out);
    };
    const steps = 20 + 2 * Math.min(K.rows, K.columns);
    const move = conjugateGradient({ apply, preconditioner }, descent, NEWTON.accuracy, steps);
    if (!(dot(move, descent) > 0)) return point;
    const { t, point: reached } = backtrack(part, point, (length) => {
      const z = new Float64Array(move.length);
      addScaled(z, point.z, length, move);
      local.stopAtKinks(z);
      return new Primal(part, z);
    });
    this.damping = t === 1 ? this.damping / 10 : Math.min(this.damping / Math.max(t, 0.01), 1);
    return reached;
  }
}
