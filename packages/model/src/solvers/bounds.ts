import type { Compiled, Numbers, Placed } from "../compile/compiled.js";
import { hasSingleEntries } from "../compile/form.js";

/** Bounds that differ by this share of their size are one number, rounded in two ways. */
const SAME_BOUND = 8 * Number.EPSILON;

/** Whether a block only bounds single entries of x. */
export const isBound = ({ demand, form }: Placed, columns: number): boolean =>
  demand.kind === "rows" && hasSingleEntries(form, columns);

/** The multipliers of a solution, or the weights of a proof that there is none. */
export interface Multipliers {
  /** For the rows of all blocks. */
  readonly rows: Float64Array;
  /** For the variables' own bounds, by column. */
  readonly columns: Float64Array;
}

export const noMultipliers = ({ rows, lowering }: Compiled): Multipliers => ({
  rows: new Float64Array(rows),
  columns: new Float64Array(lowering.columns),
});

/** The bounds that the variables were made with. */
export function ownBounds({ lowering }: Compiled): Record<"lower" | "upper", Float64Array> {
  const lower = new Float64Array(lowering.columns).fill(-Infinity);
  const upper = new Float64Array(lowering.columns).fill(Infinity);
  for (const [{ operation, size }, start] of lowering.variables) {
    if (operation.kind !== "variable") continue;
    for (let i = 0; i < size; i++) {
      lower[start + i] = operation.lower[i % operation.lower.length];
      upper[start + i] = operation.upper[i % operation.upper.length];
    }
  }
  return { lower, upper };
}

/** The tightest bounds on each entry of x, and the rows that they come from. */
export class Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A column whose bounds cross, or −1. */
  readonly crossed: number = -1;
  /** The row behind each lower and each upper bound, or −1 for the variable's own. */
  private readonly sources: Record<"lower" | "upper", Int32Array>;
  private readonly coefficients: Float64Array;

  constructor(compiled: Compiled, blocks: readonly Placed[], numbers: Numbers) {
    const { lower, upper } = ownBounds(compiled);
    this.lower = lower;
    this.upper = upper;
    this.sources = {
      lower: new Int32Array(lower.length).fill(-1),
      upper: new Int32Array(lower.length).fill(-1),
    };
    this.coefficients = new Float64Array(compiled.rows);
    for (const { form, start } of blocks) {
      for (let i = 0; i < form.rows; i++) {
        const row = start + i;
        const j = form.columns[i];
        const a = form.values[i];
        const low = (a > 0 ? numbers.lower[row] : numbers.upper[row]) / a;
        const high = (a > 0 ? numbers.upper[row] : numbers.lower[row]) / a;
        this.coefficients[row] = a;
        if (low >= lower[j]) [lower[j], this.sources.lower[j]] = [low, row];
        if (high <= upper[j]) [upper[j], this.sources.upper[j]] = [high, row];
      }
    }
    for (let j = 0; j < lower.length; j++) {
      if (lower[j] <= upper[j]) continue;
      if (lower[j] - upper[j] > SAME_BOUND * Math.abs(lower[j])) this.crossed = j;
      else if (this.sources.lower[j] < 0) upper[j] = lower[j];
      else lower[j] = upper[j];
    }
  }

  /** Gives the force on column j to the bound that takes it: the upper if it is positive. */
  assign(j: number, force: number, multipliers: Multipliers): void {
    const side = force > 0 ? "upper" : "lower";
    if (force === 0 || !Number.isFinite(this[side][j])) return;
    const row = this.sources[side][j];
    if (row < 0) multipliers.columns[j] = force;
    else multipliers.rows[row] += force / this.coefficients[row];
  }
}
