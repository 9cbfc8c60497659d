import { type EliminationTree, eliminationTree } from "./elimination-tree.js";
import { type Pattern, sortedByKey } from "./graph.js";
import { MinimumDegree, type Rule } from "./minimum-degree.js";

/**
 * Neither rule always wins. Both are tried if L has this many times the graph's entries, since
 * ordering is then cheap beside factorising.
 */
const SECOND_TRY_FILL = 12;
/** The second rule seldom gains more than this factor. */
const SECOND_TRY_GAIN = 1.5;

const PIVOTS_PER_POLL = 64;

interface Size {
  readonly entries: number;
  readonly multiplyAdds: number;
}

/** The most that a factor may take. */
export interface Ceiling extends Size {
  /** True gives up the search. */
  readonly mustStop?: () => boolean;
}

/** An order that keeps L sparse, or undefined if none was found under the ceiling. */
export function chooseOrder(graph: Pattern, ceiling: Ceiling): EliminationTree | undefined {
  const isDense = findDense(graph);
  const first = orderBy(graph, isDense, "fill", {
    ...ceiling,
    entries: SECOND_TRY_GAIN * ceiling.entries,
    multiplyAdds: SECOND_TRY_GAIN * ceiling.multiplyAdds,
  });
  if (!first) return undefined;
  const fitting = exceeds(first, ceiling) ? undefined : first;
  if (first.entries < SECOND_TRY_FILL * graph.indices.length) return fitting;
  const multiplyAdds = Math.min(first.multiplyAdds, ceiling.multiplyAdds);
  return orderBy(graph, isDense, "degree", { ...ceiling, multiplyAdds }) ?? fitting;
}

function exceeds(size: Size, ceiling: Ceiling): boolean {
  return size.entries > ceiling.entries || size.multiplyAdds > ceiling.multiplyAdds;
}

function orderBy(
  graph: Pattern,
  isDense: Uint8Array,
  rule: Rule,
  ceiling: Ceiling,
): EliminationTree | undefined {
  const elimination = new MinimumDegree(graph, isDense, rule);
  for (let pivots = 1; !elimination.isDone; pivots++) {
    elimination.step();
    if (exceeds(elimination, ceiling)) return undefined;
    if (pivots % PIVOTS_PER_POLL === 0 && ceiling.mustStop?.()) return undefined;
  }
  elimination.order.set(orderDense(graph, isDense), elimination.eliminated);
  const tree = eliminationTree(graph, elimination.order);
  return exceeds(tree, ceiling) ? undefined : tree;
}

/** Nodes with so many neighbours would come last anyway, and would slow every step until then. */
function findDense({ starts }: Pattern): Uint8Array {
  const size = starts.length - 1;
  const most = Math.max(16, Math.min(10 * Math.sqrt(size), size / 4));
  const isDense = new Uint8Array(size);
  for (let i = 0; i < size; i++) if (starts[i + 1] - starts[i] > most) isDense[i] = 1;
  return isDense;
}

/**
 * The dense nodes by degree, with an independent set first. For a dense K that set is the longer
 * side, and what is left to factorise is the Gram matrix of the shorter.
 */
function orderDense({ starts, indices }: Pattern, isDense: Uint8Array): number[] {
  const size = isDense.length;
  const dense: number[] = [];
  for (let i = 0; i < size; i++) if (isDense[i]) dense.push(i);
  if (dense.length === 0) return dense;
  const degrees = new Int32Array(size);
  for (const i of dense) degrees[i] = starts[i + 1] - starts[i];
  const isTouched = new Uint8Array(size);
  const [leading, trailing]: number[][] = [[], []];
  for (const i of sortedByKey(Int32Array.from(dense), degrees, size)) {
    (isTouched[i] ? trailing : leading).push(i);
    if (isTouched[i]) continue;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) isTouched[indices[k]] = 1;
  }
  return leading.concat(trailing);
}
