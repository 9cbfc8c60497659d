import { InputError } from "@grpda/linalg";
import { maxAbs } from "@grpda/linalg/internal";
import type { Stored } from "../stored.js";

/** The square of a product of two such numbers is still a double. */
const LARGEST = 1e70;

/** Refuses data so large or small that a column would pass for constant, or a loss for zero. */
export function checkMagnitudes(X: Stored, y: Float64Array): void {
  const largest = new Float64Array(X.columns);
  X.forEachNonzero((_, j, value) => {
    largest[j] = Math.max(largest[j], Math.abs(value));
  });
  const j = largest.findIndex(isOutOfRange);
  if (j >= 0) throw refusal("X", `column ${j} of X`, largest[j]);
  if (isOutOfRange(maxAbs(y))) throw refusal("y", "y", maxAbs(y));
}

function isOutOfRange(size: number): boolean {
  return size > LARGEST || (size > 0 && size < 1 / LARGEST);
}

function refusal(argument: string, place: string, size: number): InputError {
  const need = "must be from 1e-70 to 1e70: change its units";
  return new InputError(argument, `The largest size in ${place} is ${size}, but ${need}`);
}
