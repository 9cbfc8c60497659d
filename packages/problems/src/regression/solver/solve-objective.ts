import type { Result, SolveOptions } from "@grpda/core";
import { DEFAULT_TOLERANCE, solveWith, type Tolerances } from "@grpda/core/internal";
import { dot } from "@grpda/linalg/internal";
import { slopesAt } from "../losses.js";
import { Polisher } from "../polish/polisher.js";
import { Gap } from "./gap.js";
import type { Objective } from "./objective.js";

export function tolerancesOf(options: SolveOptions): Tolerances {
  const { tolerance = DEFAULT_TOLERANCE, absoluteTolerance = 0 } = options;
  return { tolerance, absoluteTolerance };
}

/** (‖y‖ / ‖z‖)² for a z that would explain the null loss at the null slopes. It follows the units. */
export function firstBeta({ K, loss, hasIntercept, nullLoss }: Objective): number | undefined {
  const slopes = slopesAt(loss, new Float64Array(K.rows).fill(hasIntercept ? loss.constant : 0));
  const beta = (dot(slopes, slopes) / nullLoss) ** 2;
  return beta > 0 && beta < Infinity ? beta : undefined;
}

/** One run of the method, which stops on the duality gap. */
export function solveObjective(
  objective: Objective,
  options: SolveOptions,
  polisher: Polisher = new Polisher(objective, {
    tolerances: tolerancesOf(options),
    movesPrimal: true,
  }),
): Result {
  const { K, penalty, loss } = objective;
  const gap = new Gap(objective);
  return solveWith({ K, g: penalty, f: loss.f }, options, {
    certify: ({ x, Kx, y }, tolerances, out) => gap.certify(x, Kx, y, tolerances, out),
    polish: polisher.isNeeded ? polisher.propose.bind(polisher) : undefined,
  });
}
