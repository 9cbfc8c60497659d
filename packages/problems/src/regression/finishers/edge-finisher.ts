import { Basis } from "@grpda/linalg/internal";
import type { Design } from "../data/design.js";
import type { Certified } from "../engine/incumbent.js";
import type { Objective, Primal } from "../engine/objective.js";
import { EDGES, SCHEDULE } from "../tuning.js";
import { EdgeDescent } from "./edge-descent.js";
import { type Attempt, type Finisher, onWorkingSets } from "./finisher.js";

/** For a piecewise linear loss with an ℓ1 penalty: steps along edges, from the last solve's vertex. */
export class EdgeFinisher implements Finisher {
  work = 0;
  private readonly design: Design;
  private readonly basis = new Basis();
  /** Where the last descent was cut off, if it was. */
  private unfinished: Primal | undefined;

  constructor(design: Design) {
    this.design = design;
  }

  /** If its last descent was cut off, as with thousands of tied rows, the head start is the iteration's. */
  get headStart(): number {
    return (this.unfinished ? -1 : 1) * SCHEDULE.headStart.edges * this.design.passCost();
  }

  suits({ loss, penalty }: Objective): boolean {
    return (
      loss.kinks !== undefined && penalty.separable !== undefined && !penalty.separable.curvatures
    );
  }

  improve(start: Primal, attempt: Attempt): Primal {
    const { design, basis, unfinished } = this;
    const { objective, incumbent } = attempt;
    const goesOn = unfinished && unfinished.valueIn(objective) <= start.valueIn(objective);
    const { KTy } = incumbent.best as Certified;
    const from = { primal: goesOn ? unfinished : start, KTy, kept: basis.coordinates };
    let isDescending = false;
    const reached = onWorkingSets(design, from, attempt, (part, z, { coordinates }) => {
      basis.rename((j) => coordinates.indexOf(j));
      const edges = new EdgeDescent(part, basis, z);
      const cost = 2 * (design.cost(z.length) + design.passCost(z.length));
      for (
        isDescending = true;
        isDescending && basis.size < EDGES.largestBasis && !attempt.isOver();
      ) {
        isDescending = edges.step();
        this.work += cost + 5 * basis.size ** 2;
      }
      const { x, y } = edges.answer();
      basis.rename((j) => coordinates[j]);
      return { z: x, y };
    });
    this.unfinished = isDescending && !incumbent.isSatisfied ? reached : undefined;
    return reached;
  }
}
