import { gather, scatter } from "@grpda/linalg/internal";
import type { Design } from "../data/design.js";
import type { Dual } from "../engine/gap.js";
import type { Incumbent } from "../engine/incumbent.js";
import { type Objective, Primal } from "../engine/objective.js";
import type { WorkingSets } from "../engine/working-set.js";
import { WORKING_SET } from "../tuning.js";

/** A way to the optimum from near it. It only proposes points: the incumbent alone accepts them. */
export interface Finisher {
  /** Multiplications so far. */
  readonly work: number;
  /** How many it may do in a solve before any iteration has. */
  readonly headStart: number;
  suits(objective: Objective): boolean;
  /** About what it would cost to take up a point with this many nonzeros. By default nothing. The solve has taken `iterations`. */
  startingCost?(objective: Objective, support: number, iterations: number): number;
  /** Goes on until the incumbent is satisfied or `isOver`, or it can do no more. */
  improve(start: Primal, attempt: Attempt): Primal;
  /** Hands on the memory. The finisher must not be used again. */
  release?(): void;
}

/** The terms of one attempt at polishing. */
export interface Attempt {
  readonly objective: Objective;
  readonly incumbent: Incumbent;
  readonly sets: WorkingSets;
  readonly threads?: number;
  isOver(): boolean;
}

/** A finisher's answer on a working set, with its dual point if that is not the loss's gradient. */
type Solve = (
  part: Objective,
  z: Float64Array,
  set: { coordinates: readonly number[]; isWhole: boolean },
) => { z: Float64Array; y?: Float64Array };

/** Solves on a working set that only grows, until the whole problem is solved. */
export function onWorkingSets(
  design: Design,
  from: { primal: Primal; kept: readonly number[] } & Pick<Dual, "KTy">,
  { objective, incumbent, sets, isOver, threads }: Attempt,
  solve: Solve,
): Primal {
  let { primal, KTy, kept: coordinates } = from;
  for (let size = 2 * WORKING_SET.first, isWhole = false; !isWhole && !isOver(); ) {
    ({ coordinates, isWhole } = sets.choose({ z: primal.z, KTy }, size, coordinates));
    if (coordinates.length === 0) break;
    const K = design.select(coordinates, { threads });
    const part = sets.restrict(coordinates, K);
    const { z, y } = solve(part, gather(primal.z, coordinates), { coordinates, isWhole });
    K.release();
    primal = new Primal(objective, scatter(z, coordinates, primal.z.length));
    if (!y) incumbent.consider(primal);
    KTy = y ? incumbent.offer(primal, y).KTy : primal.gradient;
    size = coordinates.length + WORKING_SET.first;
  }
  return primal;
}
