import { huber as huberFunction, translate } from "@grpda/prox";
import { quantileOf, timesNumber } from "../data/vectors.js";
import { box, diagonal, type Kinks, type Loss, type LossFamily } from "./loss.js";

/**
 * A far row has no curvature, and too many would make the Hessian singular. So it is given this
 * share of that of the parabola that touches the loss from above.
 */
const FAR_CURVATURE = 1e-3;

/** With r = η − y: r²/2 up to δ, and then δ(|r| − δ/2). */
export const huber: LossFamily = {
  target: "real",
  parameter: { name: "delta", range: [0, Infinity] },
  create: (b, w, delta) => ({
    ...roundedKinks({ at: b, lower: timesNumber(w, -delta), upper: timesNumber(w, delta) }, w),
    constants: [quantileOf(b, w, 0.5)],
    proximable: () => translate(huberFunction(delta, w), b),
  }),
};

/** A parabola of some stiffness about each kink, as far as its slope stays between the kink's two. */
export function roundedKinks(
  { at, lower, upper }: Kinks,
  stiffness: Float64Array,
): Omit<Loss, "proximable"> {
  const slopeAt = (i: number, past: number): number => {
    const slope = stiffness[i] * past;
    return Math.min(Math.max(slope, lower[i]), upper[i]);
  };
  return {
    constants: [0],
    slopes: box({ lower, upper }),
    evaluate(eta, slopes): number {
      let value = 0;
      for (let i = 0; i < at.length; i++) {
        const past = eta[i] - at[i];
        slopes[i] = slopeAt(i, past);
        value += slopes[i] * (past - slopes[i] / (2 * stiffness[i]));
      }
      return value;
    },
    fenchelGap(eta, y, t): number {
      let gap = 0;
      for (let i = 0; i < at.length; i++) {
        const past = eta[i] - at[i];
        const slope = slopeAt(i, past);
        const miss = slope - t * y[i];
        gap += (miss / stiffness[i]) * (miss / 2 + (stiffness[i] * past - slope));
      }
      return gap;
    },
    curvature(eta, slopes) {
      const entries = new Float64Array(at.length);
      for (let i = 0; i < at.length; i++) {
        const past = eta[i] - at[i];
        entries[i] =
          slopes[i] === stiffness[i] * past ? stiffness[i] : (FAR_CURVATURE * slopes[i]) / past;
      }
      return diagonal(entries);
    },
  };
}
