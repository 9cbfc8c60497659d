import { MAX_BLOCK_SIZE } from "../../kernels/block.js";
import { graphOf, type Pattern } from "../ordering/graph.js";
import { chooseOrder } from "../ordering/order.js";
import { type FactorCost, timesOf } from "./cost.js";
import { Layout } from "./layout.js";
import { NumericFactor } from "./numeric-factor.js";
import { Residual } from "./residual.js";
import { keepSpecimens } from "./specimens.js";

export interface FactorLimits {
  readonly flops?: number;
  readonly bytes?: number;
  /** Asked now and then. True gives up the analysis. */
  readonly mustStop?: () => boolean;
}

export interface Analysis {
  readonly layout: Layout;
  readonly cost: FactorCost;
  /** The entries of L below its diagonal. */
  readonly entries: number;
}

/** Whether a matrix of this size and so many entries left of its diagonal can be within the limits. */
export function mayFit(size: number, entries: number, limits: FactorLimits): boolean {
  const { flops = Infinity, bytes = Infinity } = limits;
  const least = Residual.bytes(size, entries) + 8 * entries + 56 * size;
  return 2 * entries <= flops && least <= bytes && entries + 8 * size <= MAX_BLOCK_SIZE;
}

/**
 * Plans the factorisation of a symmetric matrix, from the pattern of its rows left of the diagonal.
 * Returns undefined as soon as it is clear that the limits, or the kernels' memory, are exceeded.
 */
export function analyse(
  lower: Pattern,
  limits: FactorLimits,
  isConstant?: Uint8Array,
): Analysis | undefined {
  const { flops = Infinity, bytes = Infinity } = limits;
  const size = lower.starts.length - 1;
  keepSpecimens();
  const ceiling = { entries: Math.min(bytes / 8, MAX_BLOCK_SIZE), multiplyAdds: flops / 2 };
  const tree = chooseOrder(graphOf(lower), { ...ceiling, mustStop: limits.mustStop });
  if (!tree) return undefined;
  const layout = new Layout(lower, tree, isConstant);
  const memory = NumericFactor.memory(layout);
  const total = memory.bytes + Residual.bytes(size, lower.starts[size]);
  if (memory.doubles > MAX_BLOCK_SIZE || total > bytes) return undefined;
  const cost = { ...timesOf(layout), flops: 2 * tree.multiplyAdds, bytes: total };
  return { layout, cost, entries: tree.entries };
}
