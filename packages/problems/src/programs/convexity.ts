import { analyzeLdl, InputError } from "@grpda/linalg";
import {
  absoluteSums,
  added,
  allocate,
  countNonzeros,
  type Entries,
  firstAsymmetry,
  setScaled,
  show,
  toTriplets,
  transposed,
} from "@grpda/linalg/internal";
import { quadraticForm } from "@grpda/prox";
import type { Box, Program } from "./program.js";

/** Entries that differ from their mirror images by more than this share are no accident of rounding. */
const ASYMMETRY = 1e-6;
/** The share by which entries may be off: in doubles, and as files print them, to six digits. */
const ROUNDED = { computed: 1e-13, printed: 5e-6 };
/** Beyond this, a search for negative curvature takes the place of a factorisation. */
const MAX_FLOPS = 1e11;

/** Checks that a square Q gives a convex minimisation, once it is multiplied by `sign`. */
export function toConvexForm(
  square: Entries,
  sign: 1 | -1,
  columns: Box,
  names: readonly string[] | undefined,
): Pick<Program, "Q" | "isNearlyConvex"> {
  const label = (j: number): string => (names ? show(names[j]) : `${j}`);
  const Q = symmetricPart(square, sign, label);
  if (Q.values.length === 0) return { Q: undefined };
  const diagonal = diagonalOf(Q);
  const isUsed = (j: number): boolean => Q.starts[j + 1] > Q.starts[j];
  const wanted = sign > 0 ? "positive semidefinite" : "negative semidefinite for a maximum";
  const refusal = (evidence: string): InputError =>
    new InputError("Q", `Q must be ${wanted}, but ${evidence}. Only convex programs can be solved`);
  const flat = diagonal.findIndex((entry, j) => entry <= 0 && isUsed(j));
  if (flat >= 0) {
    const rest = diagonal[flat] === 0 ? " while its row is not" : "";
    throw refusal(`Q[${label(flat)}][${label(flat)}] is ${sign * diagonal[flat] + 0}${rest}`);
  }
  if (isSemidefinite(Q, diagonal, ROUNDED.computed)) return { Q };
  // With x bounded, so slight a negative curvature can hardly lower the objective.
  const isBounded = columns.upper.every(
    (upper, j) => !isUsed(j) || Number.isFinite(upper - columns.lower[j]),
  );
  if (isBounded && isSemidefinite(Q, diagonal, ROUNDED.printed)) return { Q, isNearlyConvex: true };
  throw refusal(`xᵀQx is ${sign > 0 ? "negative" : "positive"} for some x`);
}

export function diagonalOf({ starts, indices, values }: Entries): Float64Array {
  const diagonal = new Float64Array(starts.length - 1);
  for (let i = 0; i < diagonal.length; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) if (indices[k] === i) diagonal[i] = values[k];
  }
  return diagonal;
}

function symmetricPart(Q: Entries, sign: number, label: (j: number) => string): Entries {
  const roots = diagonalOf(Q).map((entry) => Math.sqrt(Math.abs(entry)));
  const odd = firstAsymmetry(
    Q,
    (i, j, entry) => ASYMMETRY * Math.max(roots[i] * roots[j], Math.abs(entry)),
  );
  if (odd) {
    const [i, j] = [label(odd.i), label(odd.j)];
    const evidence = `Q[${i}][${j}] is ${odd.entry} and Q[${j}][${i}] is ${odd.mirror}`;
    throw new InputError("Q", `Q must be symmetric, with both triangles, but ${evidence}`);
  }
  const S = added(Q, transposed(Q));
  setScaled(S.values, sign / 2, S.values);
  return S;
}

/** Whether changing each entry by this share could make Q semidefinite. The units of x do not matter. */
function isSemidefinite(Q: Entries, diagonal: Float64Array, share: number): boolean {
  if (absoluteSums(Q).every((sum, j) => sum <= 2 * diagonal[j])) return true;
  const order = diagonal.length;
  const roots = diagonal.map(Math.sqrt);
  // S is Q scaled to a unit diagonal, which is then raised by `share` of each row's absolute sum.
  const S = allocate(order, order, Q.values.length + order - countNonzeros(diagonal));
  for (let i = 0, k = 0, next = 0; i < order; i++) {
    let sum = 0;
    let own = next;
    for (; k < Q.starts[i + 1]; k++, next++) {
      S.indices[next] = Q.indices[k];
      S.values[next] = Q.values[k] / roots[i] / roots[Q.indices[k]];
      sum += Math.abs(S.values[next]);
      if (Q.indices[k] === i) own = next;
    }
    if (diagonal[i] === 0) S.indices[next++] = i;
    S.values[own] = 1 + share * sum;
    S.starts[i + 1] = next;
  }
  const M = toTriplets(S);
  const analysis = unlessRefused(() => analyzeLdl(M));
  const fits = analysis && analysis.flops <= MAX_FLOPS;
  return unlessRefused(() => (fits ? analysis.factorize() : quadraticForm(M))) !== undefined;
}

function unlessRefused<Result>(make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
