import type { ConvexFunction } from "../convex-function.js";
import { InputError } from "../input-error.js";
import { largest } from "../numerics/vectors.js";
import {
  COUNT,
  commonSize,
  NONNEGATIVE,
  type PerCoordinate,
  perCoordinate,
} from "../parameters.js";
import { type CoordinateProx, withOneStep } from "../separable.js";

/** Groups of consecutive coordinates: one length for all of them, or the length of each. */
export type GroupSizes = number | ArrayLike<number>;

/** Checked groups, each with a weight. Either array has a single entry if all groups share it. */
export interface Groups {
  readonly widths: Int32Array;
  readonly weights: Float64Array;
  readonly widest: number;
  readonly size: number | undefined;
}

export function checkedGroups(groups: GroupSizes, name: string, weight: PerCoordinate): Groups {
  const widths = perCoordinate("groups", groups, COUNT);
  const weights = perCoordinate(name, weight, NONNEGATIVE);
  const count = commonSize({ groups, [name]: weight });
  const total = widths.reduce((sum, width) => sum + width);
  return {
    widths: Int32Array.from(widths),
    weights,
    widest: largest(widths),
    size: typeof groups === "number" ? count && count * groups : total,
  };
}

/** The length of x. Equal groups fix no size, so only here can a ragged last group be caught. */
export function groupedLength({ widths }: Groups, x: Float64Array): number {
  return widths.length > 1 ? x.length : groupCount(widths[0], x.length) * widths[0];
}

function groupCount(width: number, length: number): number {
  if (length % width === 0) return length / width;
  throw new InputError("groups", `groups of ${width} do not fill a vector of ${length}.`);
}

export const widthOf = (widths: Int32Array, group: number): number =>
  widths[widths.length > 1 ? group : 0];

type Proxes = "prox" | "blockProx" | "conjugateProx" | "conjugateBlockProx";

/** The four proxes of a sum over groups, from one loop for h and one for h*. */
export function byGroup(
  { widths: given }: Groups,
  loops: { prox: CoordinateProx; conjugateProx: CoordinateProx },
): Required<Pick<ConvexFunction, Proxes>> {
  const widths = (length: number): Int32Array =>
    given.length > 1 ? given.slice() : new Int32Array(groupCount(given[0], length)).fill(given[0]);
  return {
    prox: withOneStep(loops.prox),
    blockProx: { widths, prox: loops.prox },
    conjugateProx: withOneStep(loops.conjugateProx),
    conjugateBlockProx: { widths, prox: loops.conjugateProx },
  };
}
