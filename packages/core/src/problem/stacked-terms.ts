import { type LinearOperator, multiply, verticalStack } from "@grpda/linalg";
import { countEntries, fillRandom, toStored } from "@grpda/linalg/internal";

/** With so many terms of so few entries each, a product is mostly calls and copies. */
const MANY_SMALL = { terms: 16, entries: 4096 };

/** The K of a sum of terms. Many small ones are written out as one matrix. */
export function stackedTerms(operators: readonly LinearOperator[]): LinearOperator {
  const stack = verticalStack(operators);
  const count = operators.length >= MANY_SMALL.terms ? countEntries(stack) : undefined;
  const isSmall = count !== undefined && count <= MANY_SMALL.entries * operators.length;
  const matrix = isSmall ? toStored(stack) : undefined;
  return matrix && agree(matrix, stack) ? matrix : stack;
}

/**
 * Whether one random product agrees. A user's `apply` counts, even if its listed entries differ.
 */
function agree(A: LinearOperator, B: LinearOperator): boolean {
  const x = fillRandom(new Float64Array(A.columns), 13);
  const [Ax, Bx] = [multiply(A, x), multiply(B, x)];
  return Ax.every((entry, i) => Math.abs(entry - Bx[i]) <= 1e-9 * Math.abs(entry));
}
