import type { Layout } from "./layout.js";

export interface FactorCost {
  /** Estimates of time, in units of one multiply-add of a sparse matrix-vector product. */
  readonly factor: number;
  readonly solve: number;
  /** The floating-point operations of one factorisation. */
  readonly flops: number;
  /** The memory that the first factorisation allocates. */
  readonly bytes: number;
}

/** What each piece of work takes, in those units. Measured. */
const FACTOR = { call: 200, column: 12, entry: 2, target: 1.5, row: 20, scatter: 1, dense: 0.2 };
const SOLVE = { call: 150, column: 8, entry: 2, panel: 50, row: 2, dense: 0.6 };

export function timesOf(layout: Layout): Pick<FactorCost, "factor" | "solve"> {
  const { size, starts, shortCount, targetCount, panels } = layout;
  const entries = starts[shortCount];
  let factor =
    FACTOR.call +
    FACTOR.column * size +
    FACTOR.entry * (entries + layout.lower.indices.length) +
    FACTOR.target * targetCount;
  let solve = SOLVE.call + SOLVE.column * size + SOLVE.entry * entries;
  for (const { width, top, below, height, isConstant } of panels) {
    solve += SOLVE.panel + SOLVE.row * height + SOLVE.dense * width * (height - top / 2);
    if (isConstant) continue;
    const pairs = (below * (below + 4)) / 2;
    const products = width * (pairs + (top * below) / 2 + (top * top) / 6 + 8 * height);
    factor += FACTOR.call + FACTOR.row * height + FACTOR.scatter * pairs + FACTOR.dense * products;
  }
  return { factor, solve };
}
