import { InputError } from "../../input-error.js";
import { maxAbs } from "../../vectors.js";
import {
  bestWindow,
  directFilter,
  type Filter,
  fftFilter,
  type Passes,
  type Taps,
} from "./filters.js";

/** How a convolution is computed. All give the same result, up to rounding. */
export type ConvolutionMethod = "direct" | "separable" | "fft";

/** The rows of a convolution kernel. */
export type Weights = readonly Float64Array[];

/** What a unit of `bestWindow`'s work and a pass over the signal cost, in taps. Measured. */
const BUTTERFLY_COST = 25;
const PASS_COST = 2;

/** The filter for a signal of `length` entries whose rows are `stride` apart. */
export function chooseFilter(
  weights: Weights,
  stride: number,
  length: number,
  wanted: ConvolutionMethod | "auto",
): Filter & { readonly method: ConvolutionMethod } {
  const span = spanOf(weights, stride);
  const whole = passesOf([weights], stride);
  const factors = separate(weights);
  const separated = factors && passesOf(factors, stride);
  const cost = ({ forward }: Passes): number =>
    length * forward.reduce((total, taps) => total + taps.length + PASS_COST, 0);
  const costs = {
    direct: cost(whole),
    separable: separated ? cost(separated) : Infinity,
    fft: BUTTERFLY_COST * bestWindow(length, span).work,
  };
  const cheapest = (["direct", "separable", "fft"] as const).reduce((a, b) =>
    costs[b] < costs[a] ? b : a,
  );
  const method = wanted === "auto" ? cheapest : wanted;
  const passes = method === "separable" ? separated : whole;
  if (!passes) {
    const message = 'method is "separable", but the kernel is not a column times a row';
    throw new InputError("method", message);
  }
  return { ...(method === "fft" ? fftFilter : directFilter)(passes, length, span), method };
}

/** The taps of the kernel, as a row and then a column if it is their product and that takes fewer. */
export function fewestPasses(weights: Weights, stride: number): Passes {
  const isLine = weights.length === 1 || weights[0].length === 1;
  return passesOf((!isLine && separate(weights)) || [weights], stride);
}

export function spanOf(weights: Weights, stride: number): number {
  return (weights.length - 1) * stride + weights[0].length - 1;
}

function passesOf(factors: readonly Weights[], stride: number): Passes {
  const tapsOf = (weights: Weights): Taps =>
    weights
      .flatMap((row, a) => Array.from(row, (weight, b) => ({ offset: a * stride + b, weight })))
      .filter(({ weight }) => weight !== 0);
  const flip = (weights: Weights): Weights => weights.map((row) => row.toReversed()).reverse();
  return { forward: factors.map(flip).map(tapsOf), adjoint: factors.map(tapsOf) };
}

/** A row and a column whose product is the kernel, to within the rounding of its largest entry. */
function separate(weights: Weights): Weights[] | undefined {
  const row = weights.reduce((a, b) => (maxAbs(b) > maxAbs(a) ? b : a));
  const largest = maxAbs(row);
  const pivot = row.findIndex((weight) => Math.abs(weight) === largest);
  const column = weights.map((line) => Float64Array.of(line[pivot] / (row[pivot] || 1)));
  const fits = weights.every((line, a) =>
    line.every(
      (weight, b) => Math.abs(weight - column[a][0] * row[b]) <= 8 * Number.EPSILON * largest,
    ),
  );
  return fits ? [[row], column] : undefined;
}
