import { distance } from "@grpda/linalg/internal";
import type { Objective, Primal } from "../engine/objective.js";
import { NEWTON, ROUNDING } from "../tuning.js";

/** The first of the points at t = 1, ½, ¼, … that is no worse, to rounding; or else the start, at 0. */
export function backtrack(
  objective: Objective,
  start: Primal,
  place: (t: number) => Primal,
): { t: number; point: Primal } {
  const ceiling = start.valueIn(objective) * (1 + ROUNDING.value);
  for (let t = 1; t > 2 ** -NEWTON.halvings; t /= 2) {
    const point = place(t);
    if (point.valueIn(objective) <= ceiling) return { t, point };
  }
  return { t: 0, point: start };
}

/** Counts the steps that neither lower the objective by more than rounding nor close in on a point. */
export class Stalls {
  private readonly objective: Objective;
  private shortest = Infinity;
  private stalls = 0;

  constructor(objective: Objective) {
    this.objective = objective;
  }

  count(from: Primal, to: Primal): number {
    const { objective } = this;
    const [length, value] = [distance(from.z, to.z), to.valueIn(objective)];
    const hasFallen =
      value > objective.scale.zero && value < from.valueIn(objective) * (1 - ROUNDING.value);
    if (!hasFallen && !(length < this.shortest / 2)) this.stalls++;
    this.shortest = hasFallen ? length : Math.min(this.shortest, length);
    return this.stalls;
  }
}
