import type { ConvexFunction } from "./convex-function.js";

/** A prox that reads the step of coordinate i as `at(steps, i)`. */
export type CoordinateProx = (v: Float64Array, steps: Float64Array, out: Float64Array) => void;

/** The prox with a single step. The loop stays in `kernel`, so there is no call per entry. */
export function withOneStep(kernel: CoordinateProx): ConvexFunction["prox"] {
  const steps = new Float64Array(1);
  return (v, step, out) => {
    steps[0] = step;
    kernel(v, steps, out);
  };
}

type Proxes = "prox" | "separableProx" | "conjugateProx" | "conjugateSeparableProx";

/** The four proxes of a separable function, from one loop for h and one for h*. */
export function separable(loops: {
  prox: CoordinateProx;
  conjugateProx: CoordinateProx;
}): Required<Pick<ConvexFunction, Proxes>> {
  return {
    prox: withOneStep(loops.prox),
    separableProx: loops.prox,
    conjugateProx: withOneStep(loops.conjugateProx),
    conjugateSeparableProx: loops.conjugateProx,
  };
}
