import {
  dense,
  type LinearOperator,
  multiply,
  type StorageOptions,
  sparse,
  verticalStack,
} from "@grpda/linalg";
import { countEntries, type Entries, entriesOf, fillRandom } from "@grpda/linalg/internal";

/** With so many terms of so few entries each, a product is mostly calls and copies. */
const MANY_SMALL = { terms: 16, entries: 4096 };
/** From this share of nonzero entries on, a dense product is the faster. */
const DENSE_SHARE = 0.25;

/** The K of a sum of terms. Many small ones are written out as one matrix. */
export function stackedTerms(operators: readonly LinearOperator[]): LinearOperator {
  const stack = verticalStack(operators);
  const count = operators.length >= MANY_SMALL.terms ? countEntries(stack) : undefined;
  const isSmall = count !== undefined && count <= MANY_SMALL.entries * operators.length;
  const entries = isSmall ? entriesOf(stack) : undefined;
  const matrix = entries && stored(entries, { backend: stack.backend });
  return matrix && agree(matrix, stack) ? matrix : stack;
}

/** A user's operator is its `apply`, whatever entries it lists. */
function agree(A: LinearOperator, B: LinearOperator): boolean {
  const x = fillRandom(new Float64Array(A.columns), 13);
  const [Ax, Bx] = [multiply(A, x), multiply(B, x)];
  return Ax.every((entry, i) => Math.abs(entry - Bx[i]) <= 1e-9 * Math.abs(entry));
}

function stored(
  { rows, columns, starts, indices, values }: Entries,
  options: StorageOptions,
): LinearOperator {
  const rowIndices = new Int32Array(values.length);
  for (let i = 0; i < rows; i++) rowIndices.fill(i, starts[i], starts[i + 1]);
  if (values.length < DENSE_SHARE * rows * columns) {
    return sparse({ rows, columns, rowIndices, columnIndices: indices, values }, options);
  }
  const data = new Float64Array(rows * columns);
  for (let k = 0; k < values.length; k++) data[rowIndices[k] * columns + indices[k]] = values[k];
  return dense({ rows, columns, data }, options);
}
