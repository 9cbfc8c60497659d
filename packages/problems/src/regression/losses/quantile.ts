import type { LossFamily } from "./loss.js";
import { piecewiseLinear } from "./piecewise-linear.js";

/** With r = y − η: max(q·r, (q − 1)·r). */
export const quantile: LossFamily = {
  target: "real",
  parameter: { name: "quantile", range: [0, 1], usual: 0.5 },
  create: (b, w, q) =>
    piecewiseLinear({
      at: b,
      lower: w.map((weight) => -q * weight),
      upper: w.map((weight) => (1 - q) * weight),
    }),
};
