import type { SolveOptions } from "@grpda/core";
import { type Extensions, runWith } from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { addScaled, norm } from "@grpda/linalg/internal";
import { conjugate } from "@grpda/prox";
import { NEWTON, WORKING_SET } from "../tuning.js";
import { dualityGap, dualNear } from "./gap.js";
import type { Objective } from "./objective.js";

interface Known extends Pick<Extensions, "scale" | "age"> {
  /** Whether K has too few digits for the affine recurrence, in which KᵀKx cancels Kᵀb. */
  readonly isSingle?: boolean;
}

/** One run of the method. It stops on the duality gap, or without one on the general certificate. */
export function iterate(
  objective: Objective,
  options: SolveOptions,
  { isSingle, ...known }: Known = {},
): ReturnType<typeof runWith> {
  const { K, loss, penalty, freeColumns } = objective;
  const whole = conjugate(loss.proximable());
  const problem = {
    K,
    g: penalty,
    fConjugate: isSingle ? { ...whole, affineProx: undefined } : whole,
  };
  if (!penalty.fenchelGap) return runWith(problem, options, known);
  const slopes = new Float64Array(K.rows);
  let steps: number = NEWTON.projection;
  return runWith(problem, options, {
    ...known,
    certify(point, tolerances, out): void {
      const { x: z, Kx: eta } = point;
      const dual = loss.quadratic && !freeColumns ? point : dualNear(objective, z, point.y, steps);
      dualityGap(objective, { z, eta, loss: loss.evaluate(eta, slopes) }, dual, tolerances, out);
    },
    // A projection costs many iterations, so the checks grow apart as the run goes on.
    checkInterval:
      freeColumns &&
      ((iteration) => {
        steps = NEWTON.projection + iteration;
        return WORKING_SET.leastRound * Math.ceil((iteration + 1) / (5 * WORKING_SET.leastRound));
      }),
  });
}

type Product = (v: Float64Array, out: Float64Array) => void;

/**
 * An operator in single precision, corrected at a point whose products are known: Ax = Ax₀ + A(x − x₀). Its error
 * is then in proportion to the distance from that point, and vanishes as an iteration settles.
 */
export function corrected(
  single: LinearOperator,
  known: Record<"x" | "Kx" | "y" | "KTy", Float64Array>,
): LinearOperator {
  return {
    ...single,
    apply: about(known.x, known.Kx, single.apply),
    applyAdjoint: about(known.y, known.KTy, single.applyAdjoint),
  };
}

function about(anchor: Float64Array, image: Float64Array, product: Product): Product {
  const move = new Float64Array(anchor.length);
  return (v, out): void => {
    addScaled(move, v, -1, anchor);
    const isNear = norm(move) < norm(v);
    product(isNear ? move : v, out);
    if (isNear) addScaled(out, out, 1, image);
  };
}
