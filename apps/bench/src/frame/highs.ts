import type { MpsModel } from "@grpda/io";
import type { Highs, ModelData } from "highs";

/** min or max c·x + constant, with bounds on Ax and on x. */
export type Program = Pick<
  MpsModel,
  "sense" | "c" | "constant" | "A" | "rowLower" | "rowUpper" | "lower" | "upper"
>;

let loading: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  // Its first-order solvers print even when output is off.
  loading ??= import("highs").then(({ default: load }) => load({ print: () => {} }));
  return loading;
}

/** The version, if HiGHS has been used. */
export async function highsVersions(): Promise<string[]> {
  return loading ? [`HiGHS ${(await loading).version.string} in WebAssembly`] : [];
}

export function toModelData(highs: Highs, program: Program): ModelData {
  const { c, constant, A, rowLower, rowUpper, lower, upper } = program;
  const { rows: numRows, columns: numCols, rowIndices, columnIndices } = A;
  const order = Array.from(A.values, (_, k) => k).sort(
    (a, b) => columnIndices[a] - columnIndices[b],
  );
  const starts = new Int32Array(numCols + 1);
  for (const k of order) starts[columnIndices[k] + 1]++;
  for (let j = 0; j < numCols; j++) starts[j + 1] += starts[j];
  const indices = Int32Array.from(order, (k) => rowIndices[k]);
  const values = Float64Array.from(order, (k) => A.values[k]);
  const matrix = { format: "csc", numRows, numCols, starts, indices, values } as const;
  const bounds = { colLower: lower, colUpper: upper, rowLower, rowUpper };
  const { minimize, maximize } = highs.constants.objectiveSense;
  const sense = program.sense === "max" ? maximize : minimize;
  return { numRows, numCols, sense, offset: constant, colCost: c, ...bounds, matrix };
}
