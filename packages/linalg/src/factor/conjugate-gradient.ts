import { addScaled, dot, multiplyEach } from "../vectors.js";

/** A positive semidefinite system on some of the coordinates. */
export interface System {
  /** out ← Av */
  apply(v: Float64Array, out: Float64Array): void;
  /** About the inverse of A's diagonal, and 0 at each coordinate that is left out. */
  readonly preconditioner: Float64Array;
}

/** Solves Ax = b until the residual has fallen by the factor `tolerance`, or the steps run out. */
export function conjugateGradient(
  system: System,
  b: Float64Array,
  tolerance: number,
  maxSteps: number,
): Float64Array {
  const x = new Float64Array(b.length);
  const residual = b.slice();
  const work = new Float64Array(b.length);
  const direction = new Float64Array(b.length);
  multiplyEach(direction, system.preconditioner, residual);
  let energy = dot(residual, direction);
  const goal = tolerance * tolerance * energy;
  for (let step = 0; step < maxSteps && energy > goal; step++) {
    system.apply(direction, work);
    const length = energy / dot(direction, work);
    if (!(length > 0 && length < Infinity)) break;
    addScaled(x, x, length, direction);
    addScaled(residual, residual, -length, work);
    multiplyEach(work, system.preconditioner, residual);
    const previous = energy;
    energy = dot(residual, work);
    addScaled(direction, work, energy / previous, direction);
  }
  return x;
}
