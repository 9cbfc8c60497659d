import { LegacyRandom } from "./legacy-random.js";
import { type DenseMatrix, times } from "./matrix.js";
import type { LassoData } from "./measures.js";
import { type InstanceOptions, shapeOf } from "./options.js";

export const LASSO_NAMES = ["i", "ii-0.5", "ii-0.9"] as const;
export type LassoName = (typeof LASSO_NAMES)[number];

export interface LassoInstance extends LassoData {
  readonly K: DenseMatrix;
}

const SHAPE = { rows: 1000, columns: 2000 };

const CASES: Record<LassoName, { nonzeros: number; correlation: number }> = {
  i: { nonzeros: 100, correlation: 0 },
  "ii-0.5": { nonzeros: 10, correlation: 0.5 },
  "ii-0.9": { nonzeros: 10, correlation: 0.9 },
};

/** One of the three cases of Problem 5.2. */
export function lassoInstance(name: LassoName, options: InstanceOptions = {}): LassoInstance {
  const { rows, columns } = shapeOf(SHAPE, options);
  const { seed = 100 } = options;
  // At another size the signal keeps its share of the columns.
  const nonzeros = Math.ceil((CASES[name].nonzeros * columns) / SHAPE.columns);
  // The paper's instances come from setting the seed anew before each draw.
  const fresh = (): LegacyRandom => new LegacyRandom(seed);
  const K = { rows, columns, data: fresh().normals(rows * columns) };
  correlateColumns(K, CASES[name].correlation);
  const entries = fresh().uniforms(columns, -10, 10).fill(0, nonzeros);
  const signal = Float64Array.from(fresh().permutation(columns), (j) => entries[j]);
  const noise = fresh().normals(rows, 0.1);
  return { K, b: times(K, signal).map((entry, i) => entry + noise[i]), lambda: 0.1 };
}

/** K₁ = A₁/√(1 − v²) and Kⱼ = vKⱼ₋₁ + Aⱼ, in place. */
function correlateColumns({ columns, data }: DenseMatrix, v: number): void {
  for (let k = 0; k < data.length; k++) {
    data[k] = k % columns === 0 ? data[k] / Math.sqrt(1 - v * v) : v * data[k - 1] + data[k];
  }
}
