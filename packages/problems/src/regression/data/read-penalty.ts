import { InputError } from "@grpda/linalg";
import { checkList, oneForEach, type Shape, show, toVector } from "@grpda/linalg/internal";
import type { RegressionOptions } from "../options.js";
import type { PenaltyTerms } from "../penalties/penalty.js";

export function readPenalty(options: RegressionOptions, X: Shape, outputs: number): PenaltyTerms {
  const { l1Ratio = 1, nonnegative, groupClasses, standardize = true, penalty: custom } = options;
  const weights = readWeights(options.weights, X, "X", "at least 0");
  const labels = options.groups;
  const groups = labels === undefined ? labels : readGroups(labels, "groups", X.columns, "columns");
  for (const [first, ...others] of groups ?? []) {
    const j = others.find((other) => weights[other] !== weights[first]);
    if (j === undefined) continue;
    const clash = `weights[${j}] is ${weights[j]} and weights[${first}] is ${weights[first]}`;
    const need = `the columns of group ${show(labels?.[j])} must have one weight`;
    throw new InputError("weights", `${clash}, but ${need}`);
  }
  if (custom !== undefined) checkCustom(options, outputs * X.columns);
  return { l1Ratio, weights, groups, groupClasses, nonnegative, standardize, custom };
}

function checkCustom(options: RegressionOptions, coefficients: number): void {
  const { penalty } = options;
  if (typeof penalty?.value !== "function" || typeof penalty.prox !== "function") {
    const form = "a convex function, with the members value and prox";
    throw new InputError("penalty", `penalty must be ${form}, not ${show(penalty)}`);
  }
  if ((penalty.size ?? coefficients) !== coefficients) {
    const have = `the model has ${coefficients} coefficients`;
    throw new InputError("penalty", `penalty takes ${penalty.size} numbers, but ${have}`);
  }
  for (const name of ["l1Ratio", "weights", "groups", "groupClasses", "nonnegative"] as const) {
    if (options[name] === undefined || options[name] === false) continue;
    throw new InputError(name, `Give penalty or ${name}, not both: penalty is the whole penalty`);
  }
}

/** An option with a weight for each column of the matrix called `name`, or row. By default ones. */
export function readWeights(
  given: ArrayLike<number> | undefined,
  matrix: Shape,
  name: string,
  range: "at least 0" | "above 0",
  side: keyof Shape = "columns",
): Float64Array {
  if (given === undefined) return new Float64Array(matrix[side]).fill(1);
  const argument = side === "rows" ? "sampleWeights" : "weights";
  const weights = toVector(given, argument, oneForEach(side, matrix, name));
  const j = weights.findIndex((weight) => (range === "above 0" ? weight <= 0 : weight < 0));
  if (j < 0) return weights;
  throw new InputError(argument, `${argument}[${j}] is ${weights[j]}, but must be ${range}`);
}

/** The places of each label, in order of first appearance. */
export function readGroups(
  labels: ArrayLike<number | string>,
  argument: string,
  count: number,
  side: keyof Shape,
): number[][] {
  checkList(labels, argument);
  if (labels.length !== count) {
    const need = `needs a label for each of the ${count} ${side} of X`;
    throw new InputError(argument, `${argument} has ${labels.length} entries but ${need}`);
  }
  const members = new Map<number | string, number[]>();
  for (let j = 0; j < count; j++) {
    const label = labels[j];
    if (typeof label !== "string" && !Number.isFinite(label)) {
      const need = "must be a finite number or a string";
      throw new InputError(argument, `${argument}[${j}] is ${show(label)}, but ${need}`);
    }
    const group = members.get(label) ?? [];
    members.set(label, group);
    group.push(j);
  }
  return [...members.values()];
}
