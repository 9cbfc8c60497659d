import { described } from "../algebra/structure.js";
import { checkCount, checkIndices, checkList, checkShape, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { LinearOperator } from "../linear-operator.js";
import { maxAbs } from "../vectors.js";
import { diagonal } from "./diagonal.js";

/** x ↦ (x[indices[0]], x[indices[1]], …), for x of `size` entries. An index may repeat. */
export function selection(indices: ArrayLike<number>, size: number): LinearOperator {
  checkList(indices, "indices");
  checkCount(size, "size");
  checkShape({ rows: indices.length, columns: size }, "indices");
  checkIndices(indices, size, "indices");
  const picks = Uint32Array.from(indices);

  function columnNorms(scale?: Float64Array): Float64Array {
    const squares = new Float64Array(size);
    for (let i = 0; i < picks.length; i++) squares[picks[i]] += scale ? scale[i] ** 2 : 1;
    return squares.map(Math.sqrt);
  }

  const K: LinearOperator = {
    rows: picks.length,
    columns: size,
    apply(x, out): void {
      for (let i = 0; i < picks.length; i++) out[i] = x[picks[i]];
    },
    applyAdjoint(y, out): void {
      out.fill(0);
      for (let i = 0; i < picks.length; i++) out[picks[i]] += y[i];
    },
    rowNorms: (scale) => Float64Array.from(picks, (j) => Math.abs(scale?.[j] ?? 1)),
    columnNorms,
    normBound: maxAbs(columnNorms()),
  };
  return described(K, { kind: "selection", picks });
}

/** Keeps the entries of x where `keep` is true or 1, and zeroes those where it is false or 0. */
export function mask(keep: ArrayLike<number | boolean>): LinearOperator {
  checkList(keep, "keep");
  checkShape({ rows: keep.length, columns: keep.length }, "keep");
  const entries = new Float64Array(keep.length);
  for (let i = 0; i < entries.length; i++) {
    const flag = keep[i];
    if (flag === 1 || flag === true) entries[i] = 1;
    else if (flag !== 0 && flag !== false) {
      throw new InputError("keep", `keep[${i}] is ${show(flag)}, but must be 0, 1 or a boolean`);
    }
  }
  return diagonal(entries);
}
