import { mix } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import { type Saddle, spacesOf } from "../problem/saddle.js";

/** The primal half of a golden-ratio iteration. `descend` always follows `mix`. */
export interface PrimalUpdate {
  readonly z: Float64Array;
  /** z ← z + share·(x − z) */
  mix(share: number): void;
  /** x ← the prox of τg at z − τKᵀy */
  descend(tau: number): void;
}

export function primalUpdate(saddle: Saddle, point: Point): PrimalUpdate {
  const z = saddle.fused?.z ?? new Float64Array(point.x.length);
  z.set(point.x);
  const sweep = saddle.fused?.descend;
  if (sweep) return inOneSweep(z, sweep);
  const space = spacesOf(saddle).x;
  return {
    z,
    mix: (share) => mix(z, point.x, share),
    descend(tau): void {
      space.advance(point.x, z, -tau, point.KTy);
      space.prox(point.x, tau);
    },
  };
}

/** The mix waits for the descent, so that the vectors are read only once. */
function inOneSweep(z: Float64Array, sweep: (share: number, tau: number) => void): PrimalUpdate {
  let waiting = 0;
  return {
    z,
    mix(share): void {
      waiting = share;
    },
    descend: (tau) => sweep(waiting, tau),
  };
}
