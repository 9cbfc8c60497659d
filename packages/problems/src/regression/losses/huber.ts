import { huber as huberFunction, translate } from "@grpda/prox";
import { quantileOf } from "../data/vectors.js";
import { box, diagonal, type LossFamily } from "./loss.js";

/**
 * A far row has no curvature, and too many would make the Hessian singular. So it is given this
 * share of δ/|r|, the curvature of the parabola that touches the loss from above.
 */
const FAR_CURVATURE = 1e-3;

/** With r = η − y: r²/2 up to δ, and then δ(|r| − δ/2). */
export const huber: LossFamily = {
  target: "real",
  parameter: { name: "delta", range: [0, Infinity] },
  create: (b, w, delta) => ({
    constants: [quantileOf(b, w, 0.5)],
    slopes: box(
      w.map((weight) => -weight * delta),
      w.map((weight) => weight * delta),
    ),
    evaluate(eta, slopes): number {
      let value = 0;
      for (let i = 0; i < b.length; i++) {
        const residual = eta[i] - b[i];
        const inner = Math.min(Math.max(residual, -delta), delta);
        slopes[i] = w[i] * inner;
        value += slopes[i] * (residual - inner / 2);
      }
      return value;
    },
    fenchelGap(eta, y, t): number {
      let gap = 0;
      for (let i = 0; i < b.length; i++) {
        const residual = eta[i] - b[i];
        const inner = Math.min(Math.max(residual, -delta), delta);
        const miss = w[i] * inner - t * y[i];
        gap += miss * (miss / (2 * w[i]) + (residual - inner));
      }
      return gap;
    },
    proximable: () => translate(huberFunction(delta, w), b),
    curvature(eta) {
      const entries = new Float64Array(b.length);
      for (let i = 0; i < b.length; i++) {
        const size = Math.abs(eta[i] - b[i]);
        entries[i] = size <= delta ? w[i] : (w[i] * FAR_CURVATURE * delta) / size;
      }
      return diagonal(entries);
    },
  }),
};
