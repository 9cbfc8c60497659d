import { dense, type StorageOptions, type StoredOperator, sparse } from "@grpda/linalg";
import { formatCount } from "../frame/table.js";
import { LegacyRandom } from "../instances/legacy-random.js";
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
  return new LegacyRandom(seed).uniforms(length, -1, 1);
}

/** The nonzeros of a sparse one fall anywhere, which is the worst case for the caches. */
export function randomMatrix({ rows, columns, nonzeros }: Size): PlainMatrix {
  if (!nonzeros) return { rows, columns, data: randomVector(rows * columns, 0) };
  const random = new LegacyRandom(1);
  const indices = (count: number): Uint32Array =>
    new Uint32Array(nonzeros).map(() => count * random.uniform());
  const [rowIndices, columnIndices] = [indices(rows), indices(columns)];
  return { rows, columns, rowIndices, columnIndices, values: randomVector(nonzeros, 0) };
}

export function store(matrix: PlainMatrix, options: StorageOptions = {}): StoredOperator {
  return "data" in matrix ? dense(matrix, options) : sparse(matrix, options);
}
