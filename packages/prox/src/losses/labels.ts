import type { ConvexFunction } from "../convex-function.js";
import {
  at,
  commonSize,
  mapCoordinates,
  NONNEGATIVE,
  type PerCoordinate,
  perCoordinate,
} from "../parameters.js";
import { box } from "../sets/box.js";

/** The checked parameters of a loss for classification. */
export interface Labelled {
  readonly b: Float64Array;
  readonly w: Float64Array;
  readonly size: number | undefined;
  /** The box 0 ≤ −bᵢ·yᵢ ≤ steepest·wᵢ, which holds the slopes of the loss. */
  readonly slopes: ConvexFunction;
}

export function labelled(labels: PerCoordinate, weight: PerCoordinate, steepest = 1): Labelled {
  const b = perCoordinate("labels", labels, ["-1 or 1", (t) => Math.abs(t) === 1]);
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  const size = commonSize({ labels, weight });
  const reach = (sign: number): PerCoordinate =>
    mapCoordinates(size, (i) =>
      at(b, i) !== sign && at(w, i) > 0 ? sign * steepest * at(w, i) : 0,
    );
  return { b, w, size, slopes: box(reach(-1), reach(1)) };
}
