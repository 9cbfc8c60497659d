import { type LossFamily, marginSlopes } from "./loss.js";
import { piecewiseLinear } from "./piecewise-linear.js";

/** max(0, 1 − sη), for a label s of −1 or 1. */
export const hinge: LossFamily = {
  target: "two classes",
  create: (b, w) => piecewiseLinear({ at: b, ...marginSlopes(b, w) }),
};
