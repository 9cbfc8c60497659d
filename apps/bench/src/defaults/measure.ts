import type { Summary } from "@grpda/core";
import { median, secondsPerCall, timed } from "../frame/timing.js";
import type { Answer } from "./cases.js";
import { profile, type Shares } from "./profile.js";

export interface Measurement extends Pick<Summary, "iterations" | "products" | "seconds">, Shares {
  /** The solver's own, or "WRONG" if it claims an accuracy that its vectors do not have. */
  readonly status: Summary["status"] | "WRONG";
  readonly gap: number;
}

/** A short solve is repeated for this many seconds, to be timed and again to be profiled. */
const LEAST_DURATION = 0.5;

export function measure(solve: () => Answer, accuracy: number): Measurement {
  // The profiler costs a percent or two, so a long solve is not run a second time without it.
  const runs: { value: Answer; seconds: number }[] = [];
  let shares = profile(() => runs.push(timed(solve)));
  if (runs[0].seconds < LEAST_DURATION) {
    secondsPerCall(() => runs.push(timed(solve)), LEAST_DURATION);
    shares = profile(() => secondsPerCall(solve, LEAST_DURATION));
  }
  const { status, iterations, products } = runs[0].value.summary;
  const gap = runs[0].value.gap();
  return {
    status: status === "optimal" && !(gap <= accuracy) ? "WRONG" : status,
    ...{ gap, iterations, products, ...shares },
    seconds: median(runs.map(({ seconds }) => seconds)),
  };
}
