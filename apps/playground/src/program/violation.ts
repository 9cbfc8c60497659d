import type { ProgramModel } from "@grpda/io";
import type { LinearProgramResult } from "@grpda/problems";
import { formatNumber } from "../page/format.js";

/** A row that misses its bound by this share of its terms holds to rounding. */
const ROUNDING = 64 * Number.EPSILON;

/** Names the constraint that is missed by most, in its own units. */
export function describeViolation(
  { A, rowLower, rowUpper, rowNames }: ProgramModel,
  { x, rowValues }: Pick<LinearProgramResult, "x" | "rowValues">,
): string {
  const sizes = new Float64Array(A.rows);
  for (let k = 0; k < A.values.length; k++)
    sizes[A.rowIndices[k]] += Math.abs(A.values[k] * x[A.columnIndices[k]]);
  const misses = rowValues
    .map((value, i) => Math.max(rowLower[i] - value, value - rowUpper[i]))
    .map((miss, i) => (miss > ROUNDING * sizes[i] ? miss : 0));
  const worst = misses.reduce((at, miss, i) => (miss > misses[at] ? i : at), 0);
  if (!(misses[worst] > 0)) return "Every constraint holds to rounding.";
  const [side, bound] =
    rowValues[worst] < rowLower[worst]
      ? ["below its lower", rowLower[worst]]
      : ["above its upper", rowUpper[worst]];
  const miss = `${formatNumber(misses[worst], 2)} ${side} bound of ${formatNumber(bound, 12)}`;
  return `Largest violation: the constraint ${rowNames[worst]} is ${miss}.`;
}
