import { InputError } from "@grpda/linalg";
import { maxAbs } from "@grpda/linalg/internal";
import type { Stored } from "../stored.js";

/** The square of a product of two such numbers is still a double. */
const LARGEST = 1e70;

/** Refuses data so large or small that a column would pass for constant, or a loss for zero. */
export function checkMagnitudes(X: Stored, y: Float64Array): void {
  // A column's largest entry is between its norm and that over √rows, which clears nearly all.
  const least = Math.sqrt(X.rows) / LARGEST;
  const norms = X.columnNorms();
  const largestIn = columnScanner(X);
  for (let j = 0; j < norms.length; j++) {
    if (norms[j] >= least && norms[j] <= LARGEST) continue;
    const largest = largestIn(j);
    if (isOutOfRange(largest)) throw refusal("X", `column ${j} of X`, largest);
  }
  if (isOutOfRange(maxAbs(y))) throw refusal("y", "y", maxAbs(y));
}

function columnScanner(X: Stored): (j: number) => number {
  if (X.layout === "dense") {
    const entries = X.entries();
    return (j) => largestOf(entries, j, entries.length, X.stride);
  }
  const { starts, values } = X.byColumns();
  return (j) => largestOf(values, starts[j], starts[j + 1], 1);
}

function largestOf(entries: Float64Array, start: number, end: number, step: number): number {
  let largest = 0;
  for (let k = start; k < end; k += step) largest = Math.max(largest, Math.abs(entries[k]));
  return largest;
}

function isOutOfRange(size: number): boolean {
  return size > LARGEST || (size > 0 && size < 1 / LARGEST);
}

function refusal(argument: string, place: string, size: number): InputError {
  const need = "must be from 1e-70 to 1e70: change its units";
  return new InputError(argument, `The largest size in ${place} is ${size}, but ${need}`);
}
