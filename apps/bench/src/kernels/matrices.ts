import { dense, type StorageOptions, type StoredOperator, sparse } from "@grpda/linalg";
import { fillRandom } from "@grpda/linalg/internal";
import { formatCount } from "../frame/table.js";
import type { PlainMatrix, Shape } from "../instances/matrix.js";

/** A random matrix by its size. It is dense unless it has a number of `nonzeros`. */
export interface Size extends Shape {
  readonly nonzeros?: number;
}

export function nameOf({ rows, columns, nonzeros }: Size): string {
  const shape = `${rows}×${columns}`;
  return nonzeros ? `sparse ${shape}, ${formatCount(nonzeros)} nonzeros` : `dense ${shape}`;
}

export function randomVector(length: number, seed: number): Float64Array {
  return fillRandom(new Float64Array(length), seed);
}

/** The nonzeros of a sparse one fall anywhere, which is the worst case for the caches. */
export function randomMatrix({ rows, columns, nonzeros }: Size): PlainMatrix {
  if (!nonzeros) return { rows, columns, data: randomVector(rows * columns, 0) };
  const values = new Float64Array(nonzeros);
  const indices = (count: number, seed: number): Uint32Array => {
    fillRandom(values, seed, 0);
    return new Uint32Array(nonzeros).map((_, k) => count * values[k]);
  };
  const [rowIndices, columnIndices] = [indices(rows, 1), indices(columns, 2)];
  return { rows, columns, rowIndices, columnIndices, values: fillRandom(values, 0) };
}

export function store(matrix: PlainMatrix, options: StorageOptions = {}): StoredOperator {
  return "data" in matrix ? dense(matrix, options) : sparse(matrix, options);
}
