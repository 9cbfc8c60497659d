import { InputError } from "@grpda/linalg";
import { gather, maxAbs } from "@grpda/linalg/internal";
import { type Loss, withOffset } from "../losses/loss.js";
import { LOSSES, type RegressionLoss } from "../losses/table.js";
import { ExactSum, quantileOf, weightedMean } from "./vectors.js";

/** The targets of a regression. Each vector has an entry for every row of X. */
export interface Targets {
  readonly loss: RegressionLoss;
  /** That of the loss, if it has one. Huber's is undefined until it has been estimated. */
  readonly parameter?: number;
  readonly y: Float64Array;
  readonly weights: Float64Array;
  readonly offset?: Float64Array;
  /** The rows that count, by default all. Their weights are positive. */
  readonly rows?: Int32Array;
  readonly hasIntercept: boolean;
  /** Those of the classes, if they are not just those that the rows have. */
  readonly labels?: readonly number[];
}

/** The loss on the rows that count, with its own targets and weights. */
export interface Response {
  readonly loss: Loss;
  readonly b: Float64Array;
  readonly weights: Float64Array;
  /** Those of the classes, rising, or none. */
  readonly labels: readonly number[];
  readonly outputs: number;
  /** These were taken off y, and belong to the intercept: so a large level costs no digits. */
  readonly shifts: readonly number[];
}

export function responseOf(targets: Targets): Response {
  const { rows, parameter = Number.NaN, labels = labelsOf(targets) } = targets;
  const { target, create } = LOSSES[targets.loss];
  const own = (values: Float64Array): Float64Array => (rows ? gather(values, rows) : values);
  const [y, weights, offset] = [
    own(targets.y),
    own(targets.weights),
    targets.offset && own(targets.offset),
  ];
  if (target === "real") {
    const { b, shifts } = centred(targets, y, weights, offset);
    return { loss: create(b, weights, parameter), b, weights, labels, outputs: 1, shifts };
  }
  const codes = new Map(labels.map((label, c) => [label, c]));
  const b = y.slice();
  if (target === "two classes")
    for (let i = 0; i < b.length; i++) b[i] = 2 * Number(y[i] === labels[1]) - 1;
  if (target === "classes") for (let i = 0; i < b.length; i++) b[i] = codes.get(y[i]) as number;
  const outputs = target === "classes" ? labels.length : 1;
  const loss = create(b, weights, target === "classes" ? outputs : parameter);
  return {
    loss: offset ? withOffset(loss, offset) : loss,
    b,
    weights,
    labels,
    outputs,
    shifts: [],
  };
}

/** y less its offset and its centre: the mean for the squared loss, and for a robust one the median. */
function centred(
  { loss, hasIntercept }: Targets,
  y: Float64Array,
  weights: Float64Array,
  offset: Float64Array | undefined,
): Pick<Response, "b" | "shifts"> {
  const less = (shift: number): Float64Array =>
    y.map((value, i) =>
      offset ? new ExactSum().add(value).add(-offset[i]).add(-shift).value : value - shift,
    );
  const net = offset ? less(0) : y;
  if (!hasIntercept) return { b: net, shifts: [] };
  const isConstant = net.every((value) => value === net[0]);
  const isRobust = loss !== "squared";
  const shift = isRobust || isConstant ? quantileOf(net, weights, 0.5) : weightedMean(net, weights);
  const b = less(shift);
  // The second pass removes the rounding of the first.
  const rest = isRobust ? 0 : weightedMean(b, weights);
  for (let i = 0; i < b.length; i++) b[i] -= rest;
  return { b, shifts: [shift, rest] };
}

function labelsOf({ loss, y, rows }: Targets): number[] {
  if (!LOSSES[loss].target.endsWith("classes")) return [];
  const labels = new Set<number>();
  for (let k = 0; k < (rows ?? y).length; k++) labels.add(y[rows ? rows[k] : k]);
  return [...labels].sort((a, b) => a - b);
}

/** More classes than this are a numeric target, and each would have its own copy of every vector. */
const MOST_CLASSES = 1000;

/** Refuses targets that the loss cannot fit, and returns the labels of the classes. */
export function checkTargets(targets: Targets): number[] {
  const { loss, y, weights } = targets;
  const { target } = LOSSES[loss];
  const labels = labelsOf(targets);
  const find = (isBad: (value: number) => boolean): number =>
    y.findIndex((value, i) => weights[i] > 0 && isBad(value));
  const refuse = (message: string): never => {
    throw new InputError("y", message);
  };
  const need = `The ${loss} loss needs ${target === "classes" ? "at least" : "exactly"} two classes`;
  if (labels.length === 1) refuse(`${need}, but every y is ${labels[0]}`);
  if (target === "two classes" && labels.length > 2) {
    const first = y[find(() => true)];
    const second = y[find((label) => label !== first)];
    const third = find((label) => label !== first && label !== second);
    refuse(
      `${need}, but y[${third}] is ${y[third]}, after ${first} and ${second}. For more, use "multinomial"`,
    );
  }
  if (labels.length > MOST_CLASSES) {
    refuse(
      `y has ${labels.length} different values, but the ${loss} loss takes at most ${MOST_CLASSES} classes`,
    );
  }
  if (target !== "at least 0" && target !== "above 0") return labels;
  const bad = find((value) => (target === "above 0" ? value <= 0 : value < 0));
  if (bad >= 0)
    refuse(`y[${bad}] is ${y[bad]}, but the ${loss} loss needs every y to be ${target}`);
  if (missingFrom(targets)) refuse(`Every y is 0, so the ${loss} loss has no finite intercept`);
  return labels;
}

/** What the rows that count lack for a fit, if anything. */
export function missingFrom(targets: Targets): string | undefined {
  const { loss, y, rows, hasIntercept } = targets;
  if (rows?.length === 0) return "no row of any weight";
  if (labelsOf(targets).length === 1 && (hasIntercept || LOSSES[loss].target === "classes"))
    return "only one class";
  const isAllZero =
    LOSSES[loss].target === "at least 0" && maxAbs(rows ? gather(y, rows) : y) === 0;
  return hasIntercept && isAllZero ? "no value above 0" : undefined;
}
