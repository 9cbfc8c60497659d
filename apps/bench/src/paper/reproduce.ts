import { type State, solve } from "@grpda/core";
import type { Experiment, Setting } from "./experiments.js";

/** The counters when the error first fell below a tolerance, or else at the end of the run. */
export interface Cell extends Pick<State, "extraTrials" | "products" | "seconds"> {
  readonly tolerance: number;
  readonly isReached: boolean;
  readonly iterations: number;
}

export interface Trace {
  readonly cells: readonly Cell[];
  readonly curve: readonly { readonly seconds: number; readonly error: number }[];
}

export type Reproduction = Omit<Experiment, "setUp" | "tolerances"> & Trace;

const CURVE_POINTS = 400;

/** Runs until the error is below the last of the tolerances, which descend. It is tested at every iteration. */
export function trace({ problem, options, error }: Setting, tolerances: readonly number[]): Trace {
  const cells: Cell[] = [];
  const times: number[] = [];
  const errors: number[] = [];
  const stop = (state: State): boolean => {
    const latest = error(state);
    const { iteration: iterations, extraTrials, products, seconds } = state;
    times.push(seconds);
    errors.push(latest);
    while (latest < tolerances[cells.length]) {
      const tolerance = tolerances[cells.length];
      cells.push({ tolerance, isReached: true, iterations, extraTrials, products, seconds });
    }
    return cells.length === tolerances.length;
  };
  const result = solve(problem, { ...options, tolerance: 0, checkEvery: Infinity, stop });
  const { iterations, extraTrials, products, seconds } = result;
  for (const tolerance of tolerances.slice(cells.length)) {
    cells.push({ tolerance, isReached: false, iterations, extraTrials, products, seconds });
  }
  const length = Math.min(CURVE_POINTS, errors.length);
  const curve = Array.from({ length }, (_, k) => {
    const n = Math.round((k * (errors.length - 1)) / Math.max(length - 1, 1));
    return { seconds: times[n], error: errors[n] };
  });
  return { cells, curve };
}

/** @param stepFactor Multiplies τ₀ of a linesearch, to show how much the counts owe to it. */
export function reproduce(experiment: Experiment, stepFactor = 1): Reproduction {
  const { setUp, tolerances, ...labels } = experiment;
  const setting = setUp();
  const { tau } = setting.options;
  const hasLinesearch = tau !== undefined && experiment.method !== "grpda";
  const options = { ...setting.options, ...(hasLinesearch && { tau: stepFactor * tau }) };
  // A short run first, so that no method pays for compiling the code that all of them use.
  trace({ ...setting, options: { ...options, timeLimit: 0.2 } }, tolerances);
  return { ...labels, ...trace({ ...setting, options }, tolerances) };
}
