import type { Pair } from "@grpda/core/internal";
import { norm, sum } from "@grpda/linalg/internal";
import { gather } from "../gather.js";
import { repairDual } from "../polish/dual-repair.js";
import { Newton } from "../polish/newton.js";
import type { Columns } from "./columns.js";
import { PRODUCT_ROUNDING } from "./gap.js";
import { adjointProductOf, hasFreeColumns, type Objective, productOf } from "./objective.js";
import { solveObjective } from "./solve-objective.js";
import { constantFit } from "./starts.js";
import { settleTies } from "./ties.js";

const VERTEX = { tolerance: 1e-10, maxIterations: 5000 };
const NEWTON_STEPS = 100;
/** Ridge zeroes nothing, so its λ_max is where it explains this share of the loss. */
const RIDGE_EXPLAINS = 1e-3;

export interface NullFit extends Pair {
  readonly lambdaMax: number;
  /** The λ_max of the penalty's ridge part alone, or 0 if it has none. */
  readonly ridgeMax: number;
}

/**
 * The best model with every penalised coefficient at zero, and the least λ for which its dual point
 * proves it optimal. `objective` has the penalty at λ = 1.
 */
export function nullFit(objective: Objective, columns: Columns): NullFit {
  const { K, loss, penalty, nullLoss } = objective;
  const groups = Array.from(penalty.groups.slopes.keys());
  const free = groups.filter((k) => penalty.isUnpenalised(k));
  let { x, y } = constantFit(objective);
  if (free.length === groups.length || nullLoss === 0) return { x, y, lambdaMax: 0, ridgeMax: 0 };
  if (hasFreeColumns(objective)) {
    const { penalty: none, coordinates } = penalty.restrict(free);
    const part = { ...objective, ...columns.select(coordinates), penalty: none };
    const result = solveExactly(part, { x: gather(x, coordinates), y });
    for (let j = 0; j < coordinates.length; j++) x[coordinates[j]] = result.x[j];
    y = result.y;
  }
  const isRidge = penalty.groups.slopes.every((slope) => slope === 0);
  if (!isRidge) y = settleTies(objective, columns, { x, y });
  const KTy = adjointProductOf(K, y);
  // For a large λ, ridge lets the loss fall by Σ pull² / (λ·curvature).
  const falls = penalty.groups.curvatures.map((c, k) => c && penalty.pullOn(k, KTy) ** 2 / c);
  const fall = sum(falls);
  const ridgeMax = fall && (fall / (RIDGE_EXPLAINS * loss.f.value(productOf(K, x))) || 0);
  return { x, y, lambdaMax: isRidge ? ridgeMax : penalty.dualNorm(KTy), ridgeMax };
}

/** To rounding, since λ_max is read from the dual point, which is only as good as the root of a gap. */
function solveExactly(objective: Objective, { x, y }: Pair): Pair {
  if (objective.loss.kinks) return solveObjective(objective, { ...VERTEX, x0: x, y0: y });
  const newton = new Newton(objective, x);
  const imbalance = (): number => norm(adjointProductOf(objective.K, newton.y));
  for (let step = 0, last = Infinity, value = Infinity; step < NEWTON_STEPS; step++) {
    const slope = imbalance();
    if (slope <= PRODUCT_ROUNDING * norm(newton.y) || (slope >= last && newton.value >= value))
      break;
    [last, value] = [slope, newton.value];
    newton.step();
  }
  return { x: newton.z, y: repairDual(objective, newton.z, newton.y) };
}
