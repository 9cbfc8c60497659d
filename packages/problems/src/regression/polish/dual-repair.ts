import { multiplyEach, norm } from "@grpda/linalg/internal";
import { PRODUCT_ROUNDING } from "../solver/gap.js";
import { adjointProductOf, type Objective, productOf } from "../solver/objective.js";
import { conjugateGradient } from "./conjugate-gradient.js";

const ROUNDS = 6;

/**
 * Moves y within the loss's box until Kᵀy = 0 on the unpenalised columns, where no shrinking can
 * make it feasible. A coefficient that is held at 0 by its sign needs only Kᵀy ≥ 0.
 * Each row moves in proportion to its room in the box, so the rows at a bound stay there.
 */
export function repairDual(objective: Objective, z: Float64Array, y: Float64Array): Float64Array {
  const { K, loss, penalty } = objective;
  const { starts, firstNonnegative } = penalty.groups;
  const repaired = y.slice();
  const isHeld = new Float64Array(K.columns);
  const work = new Float64Array(K.rows);
  for (let round = 0; round < ROUNDS; round++) {
    const excess = adjointProductOf(K, repaired);
    const size = norm(repaired);
    for (let k = 0; k < penalty.count; k++) {
      if (!penalty.isUnpenalised(k)) continue;
      for (let j = starts[k]; j < starts[k + 1]; j++) {
        if (j < firstNonnegative || z[j] > 0 || excess[j] < 0) isHeld[j] = 1;
      }
    }
    multiplyEach(excess, excess, isHeld);
    const goal = (PRODUCT_ROUNDING / 4) * size;
    if (excess.every((entry) => Math.abs(entry) <= goal)) break;

    const room = repaired.map((v, i) =>
      Math.max(Math.min(v - loss.lower[i], loss.upper[i] - v, size), 0),
    );
    const apply = (v: Float64Array, out: Float64Array): void => {
      K.apply(v, work);
      multiplyEach(work, room, work);
      K.applyAdjoint(work, out);
    };
    const tolerance = Math.max(goal / norm(excess), 1e-8);
    const steps = 20 + 5 * Math.min(K.rows, K.columns);
    const system = { apply, preconditioner: isHeld };
    const move = productOf(K, conjugateGradient(system, excess, tolerance, steps));
    for (let i = 0; i < move.length; i++) {
      repaired[i] = Math.min(
        Math.max(repaired[i] - room[i] * move[i], loss.lower[i]),
        loss.upper[i],
      );
    }
  }
  return repaired;
}
