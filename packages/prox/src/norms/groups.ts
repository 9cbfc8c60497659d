import { InputError } from "../input-error.js";
import { largest } from "../numerics/vectors.js";
import {
  COUNT,
  commonSize,
  NONNEGATIVE,
  type PerCoordinate,
  perCoordinate,
} from "../parameters.js";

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
  if (widths.length > 1 || x.length % widths[0] === 0) return x.length;
  throw new InputError("groups", `groups of ${widths[0]} do not fill a vector of ${x.length}.`);
}

export const widthOf = (widths: Int32Array, group: number): number =>
  widths[widths.length > 1 ? group : 0];
