import { box as boxFunction, conjugate, translate } from "@grpda/prox";
import { box, type Kinks, type Loss } from "./loss.js";

/** The loss that is 0 at each row's kink, and has one slope on either side of it. */
export function piecewiseLinear(kinks: Kinks): Loss {
  const { at, lower, upper } = kinks;
  return {
    constants: [0],
    kinks,
    slopes: box(kinks),
    evaluate(eta, slopes): number {
      let value = 0;
      for (let i = 0; i < at.length; i++) {
        const past = eta[i] - at[i];
        slopes[i] = past > 0 ? upper[i] : past < 0 ? lower[i] : 0;
        value += slopes[i] * past;
      }
      return value;
    },
    fenchelGap(eta, y, t): number {
      let gap = 0;
      for (let i = 0; i < at.length; i++) {
        const past = eta[i] - at[i];
        gap += ((past > 0 ? upper[i] : lower[i]) - t * y[i]) * past;
      }
      return gap;
    },
    proximable: () => translate(conjugate(boxFunction(lower, upper)), at),
  };
}
