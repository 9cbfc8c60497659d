import { addScaled, combine } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";

/**
 * Moves p, in place and within the dual balls of the norm f, by accelerated projected gradient. The
 * slope goes through differences and their adjoint, so its Lipschitz constant is at most 8.
 */
export function descendInBalls(
  p: Float64Array,
  f: ConvexFunction,
  steps: number,
  slopeAt: (p: Float64Array, out: Float64Array) => void,
): void {
  const [ahead, next] = [p.slice(), new Float64Array(p.length)];
  for (let k = 0; k < steps; k++) {
    slopeAt(ahead, next);
    addScaled(next, ahead, -1 / 8, next);
    f.conjugateProx?.(next, 1, next);
    combine(ahead, 1 + k / (k + 3), next, -k / (k + 3), p);
    p.set(next);
  }
}
