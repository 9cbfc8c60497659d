import type { Compressed } from "@grpda/linalg/internal";

const GEOMETRIC_PASSES = 3;
const RUIZ_PASSES = 2;
/** An entry further below the largest of its line may be rounding, and must not set the scale. */
const NEGLIGIBLE = 1e-10;

/** The factors of A ↦ diag(rows)·A·diag(columns). */
export interface Factors {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

export function unitFactors(rows: number, columns: number): Factors {
  return { rows: new Float64Array(rows).fill(1), columns: new Float64Array(columns).fill(1) };
}

/**
 * Finds factors that even out a matrix, and bring its norm to at most 1.
 * The rows go first and alone, so that the units they were written in leave no trace.
 */
export function equilibrate(byRows: Compressed, byColumns: Compressed): Factors {
  let { rows, columns } = unitFactors(byRows.starts.length - 1, byColumns.starts.length - 1);
  for (let pass = 0; pass < GEOMETRIC_PASSES; pass++) {
    rows = inverseSizes(byRows, columns, "geometric");
    columns = inverseSizes(byColumns, rows, "geometric");
  }
  // Ruiz's passes, then one of Pock and Chambolle: each side goes half way, on a log scale.
  for (let pass = 0; pass <= RUIZ_PASSES; pass++) {
    const measure = pass < RUIZ_PASSES ? "largest" : "sum";
    const forRows = inverseSizes(byRows, columns, measure);
    const forColumns = inverseSizes(byColumns, rows, measure);
    moveHalfWay(rows, forRows);
    moveHalfWay(columns, forColumns);
  }
  return { rows, columns };
}

/** Multiplies each entry by the factors of its line and of the line that crosses it. */
export function scaleLines(
  { starts, indices, values }: Compressed,
  own: Float64Array,
  across: Float64Array,
): void {
  for (let i = 0, k = 0; i < own.length; i++) {
    for (; k < starts[i + 1]; k++) values[k] *= own[i] * across[indices[k]];
  }
}

/** The factors that bring each line to size 1, given those of the other side. */
function inverseSizes(
  { starts, indices, values }: Compressed,
  across: Float64Array,
  measure: "geometric" | "largest" | "sum",
): Float64Array {
  const factors = new Float64Array(starts.length - 1);
  for (let i = 0, k = 0; i < factors.length; i++) {
    let least = Infinity;
    let largest = 0;
    let sum = 0;
    for (const end = starts[i + 1]; k < end; k++) {
      const size = Math.abs(values[k]) * across[indices[k]];
      if (size < least) least = size;
      if (size > largest) largest = size;
      sum += size;
    }
    let size = measure === "sum" ? sum : largest;
    if (measure === "geometric") size *= Math.sqrt(Math.max(least / largest, NEGLIGIBLE));
    factors[i] = size > 0 ? 1 / size : 1;
  }
  return factors;
}

function moveHalfWay(factors: Float64Array, targets: Float64Array): void {
  for (let i = 0; i < factors.length; i++) factors[i] *= Math.sqrt(targets[i] / factors[i]);
}
