import type { LossFamily } from "./loss.js";
import { piecewiseLinear } from "./piecewise-linear.js";

/** max(0, 1 − sη), for a label s of −1 or 1. */
export const hinge: LossFamily = {
  target: "two classes",
  create: (b, w) =>
    piecewiseLinear({
      at: b,
      lower: w.map((weight, i) => (b[i] > 0 ? -weight : 0)),
      upper: w.map((weight, i) => (b[i] > 0 ? 0 : weight)),
    }),
};
