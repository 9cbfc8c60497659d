import { inverseOf, type Pattern } from "./graph.js";

/** What an order of elimination makes of a graph. Columns are numbered so that subtrees are runs. */
export interface EliminationTree {
  /** The node of each column. */
  readonly order: Int32Array;
  /** The first row below the diagonal in each column of L, or −1. */
  readonly parents: Int32Array;
  /** The entries below the diagonal in each column of L. */
  readonly counts: Int32Array;
  /** A hash of the rows that those entries are in. */
  readonly hashes: Int32Array;
  /** The sum of the counts. */
  readonly entries: number;
  readonly multiplyAdds: number;
}

/** It takes time nearly in proportion to the graph, however large L is. */
export function eliminationTree(graph: Pattern, nodes: Int32Array): EliminationTree {
  const size = nodes.length;
  const unsorted = findParents(graph, nodes);
  const { places, firsts } = postorder(unsorted);
  const [order, parents] = [new Int32Array(size), new Int32Array(size)];
  for (let j = 0; j < size; j++) {
    order[places[j]] = nodes[j];
    parents[places[j]] = unsorted[j] < 0 ? -1 : places[unsorted[j]];
  }
  const { counts, hashes } = countColumns(graph, order, parents, firsts);
  let [entries, multiplyAdds] = [0, 0];
  for (let j = 0; j < size; j++) {
    entries += counts[j];
    multiplyAdds += (counts[j] * (counts[j] + 1)) / 2;
  }
  return { order, parents, counts, hashes, entries, multiplyAdds };
}

/** Liu (1986): row i adopts the root of every subtree in which it has an entry. */
function findParents({ starts, indices }: Pattern, order: Int32Array): Int32Array {
  const columnOf = inverseOf(order);
  const parents = new Int32Array(order.length).fill(-1);
  const shortcuts = parents.slice();
  for (let i = 0; i < order.length; i++) {
    for (let k = starts[order[i]], end = starts[order[i] + 1]; k < end; k++) {
      for (let j = columnOf[indices[k]]; j < i; ) {
        const above = shortcuts[j];
        shortcuts[j] = i;
        if (above < 0) parents[j] = i;
        j = above < 0 ? i : above;
      }
    }
  }
  return parents;
}

/** Each column's place when subtrees are runs, and by that place the first of its subtree. */
function postorder(parents: Int32Array): { places: Int32Array; firsts: Int32Array } {
  const size = parents.length;
  const sizes = new Int32Array(size).fill(1);
  for (let j = 0; j < size; j++) if (parents[j] >= 0) sizes[parents[j]] += sizes[j];
  const [places, firsts] = [new Int32Array(size), new Int32Array(size)];
  // From the roots down, each subtree takes the last free places of its parent's run.
  const ends = new Int32Array(size + 1);
  ends[size] = size;
  for (let j = size - 1; j >= 0; j--) {
    const parent = parents[j] < 0 ? size : parents[j];
    places[j] = ends[j] = ends[parent] - 1;
    ends[parent] -= sizes[j];
    firsts[places[j]] = ends[parent];
  }
  return { places, firsts };
}

/**
 * Gilbert, Ng and Peyton (1994). Row i of L is a subtree below i. It is marked by +1 at each of its
 * leaves and −1 where their paths meet and at i, so the marks under a column add up to its count.
 */
function countColumns(
  { starts, indices }: Pattern,
  order: Int32Array,
  parents: Int32Array,
  firsts: Int32Array,
): { counts: Int32Array; hashes: Int32Array } {
  const size = order.length;
  const columnOf = inverseOf(order);
  const [counts, hashes] = [new Int32Array(size), new Int32Array(size)];
  const lastLeaf = new Int32Array(size).fill(-1);
  // The finished columns point towards their lowest ancestor that is not.
  const above = new Int32Array(size).fill(-1);
  for (let j = 0; j < size; j++) {
    for (let k = starts[order[j]], end = starts[order[j] + 1]; k < end; k++) {
      const i = columnOf[indices[k]];
      if (i < j || lastLeaf[i] >= firsts[j]) continue;
      let meeting = i;
      if (lastLeaf[i] >= 0) {
        for (meeting = lastLeaf[i]; above[meeting] >= 0; ) meeting = above[meeting];
        for (let c = lastLeaf[i]; c !== meeting; ) {
          const next = above[c];
          above[c] = meeting;
          c = next;
        }
      }
      lastLeaf[i] = j;
      const hash = scramble(i);
      counts[j]++;
      counts[meeting]--;
      hashes[j] += hash;
      hashes[meeting] -= hash;
    }
    const parent = parents[j];
    if (parent < 0) continue;
    above[j] = parent;
    counts[parent] += counts[j];
    hashes[parent] += hashes[j];
  }
  return { counts, hashes };
}

function scramble(i: number): number {
  const spread = Math.imul(i + 1, 0x9e3779b1);
  return Math.imul(spread ^ (spread >>> 15), 0x85ebca6b) >> 2;
}
