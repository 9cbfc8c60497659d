import { notFinite } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import { rowReader } from "../stored/row-reader.js";
import { asStored } from "../to-operator.js";
import { countEntries } from "./count-entries.js";
import { entriesOf } from "./entries-of.js";

/** More entries than this, some 200 MB, are found a row at a time rather than held at once. */
const MOST_WRITTEN = 2 ** 24;

/** Visits the nonzero entries of any operator, row by row. A matrix-free one costs a product a row. */
export function forEachNonzero(
  K: LinearOperator,
  visit: (row: number, column: number, value: number) => void,
  name: string = "K",
): void {
  const stored = asStored(K);
  if (stored) {
    stored.forEachNonzero(visit);
    return;
  }
  const visitChecked: typeof visit = (i, j, value) => {
    if (!Number.isFinite(value)) throw notFinite(name, `${name}[${i}][${j}]`, value);
    if (value !== 0) visit(i, j, value);
  };
  const entries = (countEntries(K) ?? Infinity) <= MOST_WRITTEN && entriesOf(K, name);
  if (entries) {
    const { starts, indices, values } = entries;
    for (let i = 0, k = 0; i < K.rows; i++) {
      for (; k < starts[i + 1]; k++) visitChecked(i, indices[k], values[k]);
    }
    return;
  }
  const read = rowReader(K);
  for (let i = 0; i < K.rows; i++) {
    const { values } = read(i);
    for (let j = 0; j < values.length; j++) if (values[j] !== 0) visitChecked(i, j, values[j]);
  }
}
