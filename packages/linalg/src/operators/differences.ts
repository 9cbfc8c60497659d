import { checkCount } from "../checks.js";
import { InputError } from "../input-error.js";
import type { LinearOperator } from "../linear-operator.js";
import { readSparse } from "../stored/sparse.js";

/** Beyond this order the binomial coefficients are not exact in a double. */
const HIGHEST_ORDER = 50;

/**
 * The differences of a signal of `size` entries, taken `order` times, so there are `size − order`.
 * Order 1 gives xᵢ₊₁ − xᵢ, and order 2 gives xᵢ₊₂ − 2xᵢ₊₁ + xᵢ.
 *
 * @example
 * const bends = differences(2000, 2);
 */
export function differences(size: number, order: number = 1): LinearOperator {
  checkCount(size, "size");
  checkCount(order, "order");
  const highest = Math.min(size - 1, HIGHEST_ORDER);
  if (order > highest) {
    throw new InputError(
      "order",
      `order is ${order}, but can be at most ${highest} for a size of ${size}`,
    );
  }
  const width = order + 1;
  const stencil = [(-1) ** order];
  for (let k = 0; k < order; k++) stencil.push((-stencil[k] * (order - k)) / (k + 1));
  const rows = size - order;
  const rowIndices = new Int32Array(rows * width).map((_, k) => k / width);
  const columnIndices = rowIndices.map((row, k) => row + (k % width));
  const values = new Float64Array(rows * width).map((_, k) => stencil[k % width]);
  const K = readSparse({ rows, columns: size, rowIndices, columnIndices, values }, "size");
  return Object.assign(K, { normBound: 2 ** order });
}
