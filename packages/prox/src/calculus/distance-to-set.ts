import type { ConvexFunction } from "../convex-function.js";
import { everywhere, scaleToFit } from "../domain.js";
import { combine, norm } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { checkedNumber, NONNEGATIVE } from "../parameters.js";
import { l2Ball } from "../sets/l2-ball.js";
import { conjugate } from "./conjugate.js";
import { fromSides } from "./sides.js";
import { sidesOfSet } from "./sides-of-set.js";

/**
 * The Euclidean distance to a set: an exact penalty for being outside it.
 *
 * @formula weight·dist(x, set)
 * @conjugate set*(y) if ‖y‖₂ ≤ weight
 */
export function distanceToSet(set: ConvexFunction, weight = 1): ConvexFunction {
  const [{ size, prox: project }, support] = sidesOfSet(set);
  const ball = l2Ball(checkedNumber("weight", weight, NONNEGATIVE));
  const shorten = conjugate(ball).prox;
  const scratch = workspace();
  const { value, domainScale } = support;
  return fromSides(
    {
      size,
      value(x): number {
        const gap = scratch(x.length);
        project(x, 1, gap);
        combine(gap, 1, x, -1, gap);
        return weight * norm(gap);
      },
      prox(v, step, out): void {
        const nearest = scratch(v.length);
        project(v, 1, nearest);
        combine(out, 1, v, -1, nearest);
        shorten(out, step, out);
        combine(out, 1, out, 1, nearest);
      },
      domainScale: everywhere,
    },
    {
      value: value && ((y) => value(y) + ball.value(y)),
      prox(v, step, out): void {
        support.prox(v, step, out);
        ball.prox(out, step, out);
      },
      domainScale: domainScale && ((y) => Math.min(domainScale(y), scaleToFit(norm(y), weight))),
    },
  );
}
