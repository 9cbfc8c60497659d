import type { DiagonalReflection } from "@grpda/core/internal";
import type { SlicedOperator } from "@grpda/linalg/internal";
import type { Box } from "./program.js";

const SIDES = ["x", "y"] as const;

/**
 * Halpern's iteration for min c·x, with x in one box and Kx in another, in two sweeps a step.
 * It keeps its vectors in the slots of K.
 *
 * @param dualBound A bound on each |yᵢ|, which makes the rows penalties of that weight.
 */
export function linearReflection(
  K: SlicedOperator,
  c: Float64Array,
  boxes: { readonly x: Box; readonly y: Box },
  dualBound: number,
): DiagonalReflection {
  K.write("x", "cost", c);
  for (const side of SIDES) {
    const { lower, upper } = boxes[side];
    K.write(side, "lower", lower);
    K.write(side, "upper", upper);
    K.write(side, "stepScale", new Float64Array(lower.length).fill(1));
  }
  return {
    anchorAt(pair): void {
      for (const side of SIDES) {
        K.write(side, "anchor", pair[side]);
        K.write(side, "current", pair[side]);
      }
    },
    step(tau, sigma, weight): void {
      K.reflectPrimal(tau, weight);
      K.reflectDual(sigma, weight, dualBound);
    },
    read(image, reflected): void {
      for (const side of SIDES) {
        K.read(side, "image", image[side]);
        K.read(side, "reflected", reflected[side]);
      }
    },
    absoluteProducts({ x, y }, out): void {
      K.applyAbsoluteAdjoint(y, out.x);
      K.applyAbsolute(x, out.y);
    },
    setStepScales(scales): void {
      for (const side of SIDES) K.write(side, "stepScale", scales[side]);
    },
  };
}
