import type { LinearOperator } from "@grpda/linalg";
import { asStored, forEachNonzero } from "@grpda/linalg/internal";

export function payoffRange(K: LinearOperator): { least: number; most: number } {
  let [least, most, nonzeros] = [Infinity, -Infinity, 0];
  function include(values: Float64Array, start: number, end: number): void {
    for (let k = start; k < end; k++) {
      if (values[k] < least) least = values[k];
      if (values[k] > most) most = values[k];
    }
    nonzeros += end - start;
  }
  const stored = asStored(K);
  if (stored?.layout === "dense") {
    const entries = stored.entries();
    for (let i = 0; i < K.rows; i++)
      include(entries, i * stored.stride, i * stored.stride + K.columns);
  } else if (stored) {
    include(stored.byRows().values, 0, stored.storedEntries);
  } else {
    forEachNonzero(K, (_row, _column, value) => {
      [least, most] = [Math.min(least, value), Math.max(most, value)];
      nonzeros++;
    });
  }
  const hasZero = nonzeros < K.rows * K.columns;
  return hasZero ? { least: Math.min(least, 0), most: Math.max(most, 0) } : { least, most };
}
