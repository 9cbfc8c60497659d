import type { Result, SolveOptions } from "@grpda/core";
import { DEFAULT_TOLERANCE, solveWith, type Tolerances } from "@grpda/core/internal";
import { Gap } from "./gap.js";
import type { Objective } from "./objective.js";
import { hasFreeColumns, Polisher } from "./polisher.js";

export function tolerancesOf(options: SolveOptions): Tolerances {
  const { tolerance = DEFAULT_TOLERANCE, absoluteTolerance = 0 } = options;
  return { tolerance, absoluteTolerance };
}

export function isAuto({ method = "auto" }: SolveOptions): boolean {
  return method === "auto";
}

/** One run of the solver, which stops on the duality gap. A named method is not polished. */
export function solveObjective(objective: Objective, options: SolveOptions): Result {
  const { K, penalty, loss } = objective;
  const gap = new Gap(objective);
  const polisher = new Polisher(objective, tolerancesOf(options), isAuto(options));
  const polishes = isAuto(options) || hasFreeColumns(objective);
  return solveWith({ K, g: penalty, f: loss.f }, options, {
    certify: ({ x, Kx, y }, tolerances, out) => gap.certify(x, Kx, y, tolerances, out),
    polish: polishes ? polisher.propose.bind(polisher) : undefined,
  });
}
