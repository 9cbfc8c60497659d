import type { Summary } from "@grpda/core";

/** The work of a run. */
export type Counters = Pick<Summary, "iterations" | "extraTrials" | "restarts" | "products">;

export const NO_WORK: Counters = { iterations: 0, extraTrials: 0, restarts: 0, products: 0 };

/** The work of one run after another. */
export function addedWork(first: Counters, second: Counters): Counters {
  return {
    iterations: first.iterations + second.iterations,
    extraTrials: first.extraTrials + second.extraTrials,
    restarts: first.restarts + second.restarts,
    products: first.products + second.products,
  };
}
