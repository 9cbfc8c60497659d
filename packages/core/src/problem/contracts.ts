import { InputError } from "@grpda/linalg";
import { distance, fillRandom, norm } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";

// Checks of a user's products and proxes. One that misuses `out` defines another problem, and the
// solver would certify the answer to that one.

/** Short, so that a soft threshold does not turn the whole test vector into zeros. */
const SHORT_STEP = 1e-3;
/** Relative to the input. Generous, as a prox may be inexact. */
const ALIASING_MISMATCH = 1e-2;

/** What a member writes into `out`, which must not depend on what `out` held. */
export function written(
  argument: string,
  member: string,
  length: number,
  write: (out: Float64Array) => void,
): Float64Array {
  const out = new Float64Array(length).fill(Number.NaN);
  write(out);
  if (!Number.isNaN(norm(out))) return out;
  write(out.fill(0));
  if (Number.isNaN(norm(out))) return out;
  const rule = "must overwrite every entry of out, its last argument; what it returns is ignored";
  throw new InputError(argument, `${argument}.${member} ${rule}`);
}

/** Tries the prox on a vector of the length that it will be given, out of place and in place. */
export function checkProx(h: ConvexFunction, argument: string, length: number): void {
  const v = fillRandom(new Float64Array(length), 4);
  const inPlace = v.slice();
  try {
    h.prox(inPlace, SHORT_STEP, inPlace);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(argument, `${argument} does not fit K: ${error.message}`);
  }
  const apart = written(argument, "prox", length, (out) => h.prox(v, SHORT_STEP, out));
  if (distance(apart, inPlace) > ALIASING_MISMATCH * Math.max(norm(v), norm(apart))) {
    throw new InputError(argument, `${argument}.prox must give the same answer when out is v`);
  }
}
