import { entriesOf } from "../algebra/entries-of.js";
import { absoluteSums, allocate, firstAsymmetry, trimmed } from "../algebra/entry-arithmetic.js";
import { InputError } from "../input-error.js";
import type { Compressed, Entries } from "../stored/compressed.js";
import { type MatrixLike, release, toOperator } from "../to-operator.js";

/** Two mirrored entries may differ by this share of the size of their rows, through rounding. */
const ASYMMETRY = 1e-12;

/** A symmetric matrix with no zero on its diagonal. */
export interface Symmetric {
  /** The rows left of the diagonal. */
  readonly lower: Compressed;
  readonly diagonal: Float64Array;
  /** The sum of the sizes of the entries in each row. */
  readonly rowSizes: Float64Array;
}

/** The rows of a square matrix left of its diagonal, and the diagonal. */
export function splitAtDiagonal(M: Entries): { lower: Entries; diagonal: Float64Array } {
  const { rows, starts, indices, values } = M;
  const lower = allocate(rows, rows, starts[rows]);
  const diagonal = new Float64Array(rows);
  for (let i = 0, count = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1] && indices[k] <= i; k++) {
      if (indices[k] === i) diagonal[i] = values[k];
      else {
        lower.indices[count] = indices[k];
        lower.values[count++] = values[k];
      }
    }
    lower.starts[i + 1] = count;
  }
  return { lower: trimmed(lower), diagonal };
}

export function readSymmetric(matrix: MatrixLike): Symmetric {
  const operator = toOperator(matrix, "M");
  const { rows, columns } = operator;
  if (rows !== columns) throw new InputError("M", `M is ${rows}×${columns}, but must be square`);
  const M = entriesOf(operator, "M");
  if (operator !== matrix) release(operator);
  if (!M) {
    const advice = "give it a member forEachNonzero, or pass toSparseMatrix(M)";
    throw new InputError("M", `M is known only through its products: ${advice}`);
  }
  const rowSizes = absoluteSums(M);
  const huge = rowSizes.findIndex((size) => !Number.isFinite(size));
  if (huge >= 0) throw new InputError("M", `Row ${huge} of M overflows`);
  checkSymmetry(M, rowSizes);
  const { lower, diagonal } = splitAtDiagonal(M);
  const zero = diagonal.indexOf(0);
  if (zero >= 0) {
    const rule = "a definite or quasi-definite matrix has no zero on its diagonal";
    const advice = "In a KKT matrix, put a small negative number there";
    throw new InputError("M", `M[${zero}][${zero}] is 0, but ${rule}. ${advice}`);
  }
  return { lower, diagonal, rowSizes };
}

function checkSymmetry(M: Entries, rowSizes: Float64Array): void {
  const odd = firstAsymmetry(
    M,
    (i, j) => ASYMMETRY * Math.sqrt(rowSizes[i]) * Math.sqrt(rowSizes[j]),
  );
  if (!odd) return;
  const found = `M[${odd.i}][${odd.j}] is ${odd.entry} and M[${odd.j}][${odd.i}] is ${odd.mirror}`;
  throw new InputError("M", `${found}, but M must be symmetric, with both triangles given`);
}

/** M with the entries of `pattern`, some of them zero, or undefined if M has an entry outside it. */
export function onPattern(M: Symmetric, { starts, indices }: Compressed): Symmetric | undefined {
  const values = new Float64Array(indices.length);
  for (let i = 0, k = 0; i + 1 < starts.length; i++) {
    for (let place = starts[i]; k < M.lower.starts[i + 1]; k++) {
      while (place < starts[i + 1] && indices[place] !== M.lower.indices[k]) place++;
      if (place === starts[i + 1]) return undefined;
      values[place] = M.lower.values[k];
    }
  }
  return { ...M, lower: { starts, indices, values } };
}
