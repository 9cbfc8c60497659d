import { forEachNonzero } from "./algebra/for-each-nonzero.js";
import type { LinearOperator } from "./linear-operator.js";
import { dense } from "./stored/dense.js";
import type { DenseOperator } from "./stored/dense-operator.js";
import { sparse } from "./stored/sparse.js";
import type { SparseOperator } from "./stored/sparse-operator.js";
import { asStored } from "./to-operator.js";

export type Stored = DenseOperator | SparseOperator;

/** Up to this many entries, a matrix-free operator is worth writing out for the sake of polishing. */
const SMALL = 2 ** 22;

export function isStoredOrSmall(K: LinearOperator): boolean {
  return asStored(K) !== undefined || K.rows * K.columns <= SMALL;
}

/** K with its entries in reach. A matrix-free one is written out, for one product a row. */
export function toStored(K: LinearOperator, name: string = "K"): Stored {
  const stored = asStored(K);
  if (stored) return stored;
  const { rows, columns } = K;
  const backend = K.backend === "plain" ? K.backend : undefined;
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  forEachNonzero(
    K,
    (i, j, value) => {
      rowIndices.push(i);
      columnIndices.push(j);
      values.push(value);
    },
    name,
  );
  if (4 * values.length < rows * columns) {
    return sparse(
      { rows, columns, rowIndices, columnIndices, values },
      { backend },
    ) as SparseOperator;
  }
  const data = new Float64Array(rows * columns);
  for (let k = 0; k < values.length; k++)
    data[rowIndices[k] * columns + columnIndices[k]] = values[k];
  return dense({ rows, columns, data }, { backend }) as DenseOperator;
}
