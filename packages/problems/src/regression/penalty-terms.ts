import { InputError } from "@grpda/linalg";
import { checkList, type Shape, show } from "@grpda/linalg/internal";
import { readWeights } from "../design/weights.js";
import type { RegressionOptions } from "./options.js";

/** The penalty as the user gave it, checked against the shape of X. */
export interface PenaltyTerms {
  readonly l1Ratio: number;
  readonly weights: Float64Array;
  /** The columns of each group. Undefined where every column stands alone. */
  readonly groups: readonly (readonly number[])[] | undefined;
  readonly nonnegative: boolean;
  readonly standardize: boolean;
}

export function readPenalty(options: RegressionOptions, X: Shape): PenaltyTerms {
  const { l1Ratio = 1, nonnegative = false, standardize = true } = options;
  const weights = readWeights(options.weights, X, "X", "at least 0");
  const groups = options.groups === undefined ? undefined : readGroups(options.groups, weights, X);
  return { l1Ratio, weights, groups, nonnegative, standardize };
}

function readGroups(
  labels: ArrayLike<number | string>,
  weights: Float64Array,
  X: Shape,
): number[][] {
  checkList(labels, "groups");
  if (labels.length !== X.columns) {
    const need = `needs a label for each of the ${X.columns} columns of X`;
    throw new InputError("groups", `groups has ${labels.length} entries but ${need}`);
  }
  const members = new Map<number | string, number[]>();
  for (let j = 0; j < labels.length; j++) {
    const label = labels[j];
    if (typeof label !== "string" && !Number.isFinite(label)) {
      throw new InputError(
        "groups",
        `groups[${j}] is ${show(label)}, but must be a finite number or a string`,
      );
    }
    const group = members.get(label) ?? [];
    members.set(label, group);
    group.push(j);
    if (weights[j] === weights[group[0]]) continue;
    const clash = `weights[${j}] is ${weights[j]} and weights[${group[0]}] is ${weights[group[0]]}`;
    throw new InputError(
      "weights",
      `${clash}, but the columns of group ${show(label)} must have one weight`,
    );
  }
  return [...members.values()];
}
