import type { MpsModel } from "@grpda/io";
import type { LinearProgramResult } from "@grpda/problems";
import { formatNumber } from "../frame/terminal.js";

/** A row that misses its bound by this share of its terms holds to rounding. */
const ROUNDING = 64 * Number.EPSILON;
const USUAL_DIGITS = 6;
const ALL_DIGITS = 17;

/** The value of a row or a column, with its bounds. */
export interface Bounded {
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
}

/** By index, as a program may have more rows or columns than there is room for objects. */
export type BoundedAt = (index: number) => Bounded;

export function columnsOf({ lower, upper }: MpsModel, { x }: LinearProgramResult): BoundedAt {
  return (j) => ({ value: x[j], lower: lower[j], upper: upper[j] });
}

/** For each row, the sum of the sizes of its terms. */
function termSizes({ A }: MpsModel, x: Float64Array): Float64Array {
  const sizes = new Float64Array(A.rows);
  for (let k = 0; k < A.values.length; k++)
    sizes[A.rowIndices[k]] += Math.abs(A.values[k] * x[A.columnIndices[k]]);
  return sizes;
}

/** How far the objective moves when each row is off by an ulp of its terms. */
export function objectiveRounding(model: MpsModel, { x, duals }: LinearProgramResult): number {
  return termSizes(model, x).reduce(
    (sum, size, i) => sum + Number.EPSILON * size * Math.abs(duals[i]),
    0,
  );
}

/** A value within rounding of a bound is given as that bound. */
export function rowsOf(model: MpsModel, { x, rowValues }: LinearProgramResult): BoundedAt {
  const { rowLower, rowUpper } = model;
  const sizes = termSizes(model, x);
  return (i) => {
    const [value, lower, upper] = [rowValues[i], rowLower[i], rowUpper[i]];
    const met = [lower, upper].find((bound) => Math.abs(value - bound) <= ROUNDING * sizes[i]);
    return { value: met ?? value, lower, upper };
  };
}

/** With its whole part in full, and enough digits to show on which side of each bound it lies. */
export function formatBounded({ value, lower, upper }: Bounded): string {
  const isFaithful = (shown: number): boolean =>
    [lower, upper].every((bound) => Math.sign(shown - bound) === Math.sign(value - bound));
  const whole = Math.floor(Math.log10(Math.abs(value))) + 1;
  let digits = whole > USUAL_DIGITS && whole < ALL_DIGITS - 1 ? whole : USUAL_DIGITS;
  while (digits < ALL_DIGITS && !isFaithful(Number(value.toPrecision(digits)))) digits++;
  return formatNumber(value, digits);
}

/** Names the row that is missed by most, in its own units. Undefined if all hold to rounding. */
export function describeViolation(rowAt: BoundedAt, names: readonly string[]): string | undefined {
  const misses = new Float64Array(names.length).map((_, i) => {
    const { value, lower, upper } = rowAt(i);
    return Math.max(lower - value, value - upper, 0);
  });
  const worst = misses.reduce((at, miss, i) => (miss > misses[at] ? i : at), 0);
  if (!(misses[worst] > 0)) return undefined;
  const row = rowAt(worst);
  const [side, bound] =
    row.value < row.lower ? ["below its lower", row.lower] : ["above its upper", row.upper];
  const where = `${side} bound of ${formatBounded({ ...row, value: bound })}`;
  return `Largest violation: the row ${names[worst]} is ${formatNumber(misses[worst], 2)} ${where}.`;
}
