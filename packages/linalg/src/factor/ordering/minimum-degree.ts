// Approximate minimum degree, after Amestoy, Davis and Duff (1996). One thing is added: a long list
// is not read each time that a small pivot touches it, which would cost the square of its length.
import { Buckets } from "./buckets.js";
import type { Pattern } from "./graph.js";
import { integerArrays, QuotientGraph } from "./quotient-graph.js";

/** What the next pivot should have least of: neighbours, or new entries for each of its nodes. */
export type Rule = "degree" | "fill";

/** Scores of the fill rule are square roots, which this many buckets a unit keep apart. */
const FILL_RESOLUTION = 2;
/**
 * A list's update is put off if its length and its degree are over this many times the clique's,
 * plus `SHORT_LIST`. Such a list is said to wait.
 */
const WAITING_RATIO = 2;
const SHORT_LIST = 12;

export class MinimumDegree {
  /** The nodes, as far as they are eliminated. */
  readonly order: Int32Array;
  eliminated = 0;
  /** The entries of L and the multiply-adds that those nodes take, at least. */
  entries: number;
  multiplyAdds: number;

  private readonly isByFill: boolean;
  private readonly total: number;
  private readonly graph: QuotientGraph;
  private readonly queue: Buckets;
  /** A bound on the weight of a variable's neighbours. Of an element, its weight. */
  private readonly degree: Int32Array;
  /** For a variable whose list waits, how low its degree may have fallen. Otherwise 0. */
  private readonly lowest: Int32Array;
  /**
   * A lower bound on a node's neighbours among the dense nodes that are left out. It breaks ties.
   */
  private readonly denseDegree: Int32Array;
  /** The weight of an element outside the clique, valid where `seenAt` is the present pivot. */
  private readonly outside: Int32Array;
  private readonly seenAt: Int32Array;
  /** The nodes of a variable form a ring. */
  private readonly nextNode: Int32Array;
  private readonly hashes: Int32Array;
  private readonly hashHeads: Int32Array;
  private readonly hashNext: Int32Array;

  constructor(pattern: Pattern, isLeftOut: Uint8Array, rule: Rule) {
    const size = isLeftOut.length;
    const arrays = integerArrays(9, size);
    [this.degree, this.lowest, this.denseDegree, this.outside, this.seenAt] = arrays;
    [this.nextNode, this.hashes, this.hashHeads, this.hashNext] = arrays.slice(5);
    this.seenAt.fill(-1);
    this.hashHeads.fill(-1);
    this.entries = 0;
    this.multiplyAdds = 0;
    this.isByFill = rule === "fill";
    this.order = new Int32Array(size);
    this.graph = new QuotientGraph(pattern, isLeftOut);
    this.queue = new Buckets(size, FILL_RESOLUTION * size);
    let total = 0;
    for (let i = 0; i < size; i++) {
      if (isLeftOut[i]) continue;
      this.degree[i] = this.graph.length[i];
      this.denseDegree[i] = pattern.starts[i + 1] - pattern.starts[i] - this.degree[i];
      this.nextNode[i] = i;
      this.enqueue(i, this.degree[i], 0);
      total++;
    }
    this.total = total;
  }

  get isDone(): boolean {
    return this.eliminated === this.total;
  }

  /** Eliminates the best variable, and those that can go with it at no cost. */
  step(): void {
    const pivot = this.takePivot();
    const before = this.eliminated;
    this.emit(pivot);
    this.graph.formClique(pivot, this.total - this.eliminated);
    if (this.chooseWaiting(pivot)) this.measureByElements(pivot);
    else this.measureByVariables(pivot);
    this.updateLists(pivot);
    this.mergeTwins(pivot);
    const width = this.eliminated - before;
    this.requeue(pivot, width);
    const below = this.degree[pivot] + this.denseDegree[pivot];
    this.entries += width * (below + (width - 1) / 2);
    this.multiplyAdds += (width * (below * (below + width) + (width * width - 1) / 3)) / 2;
  }

  /** @param joined How many of its neighbours are known to be a clique. */
  private enqueue(i: number, degree: number, joined: number): void {
    const all = degree + this.denseDegree[i];
    let score = all;
    if (this.isByFill) {
      // Rothberg and Eisenstat (1998): the pairs of neighbours that are not yet joined, for each node.
      const pairs = Math.max((all - joined) * (all + joined - 1), 0);
      score = (FILL_RESOLUTION * Math.sqrt(pairs / this.graph.weight[i])) | 0;
    }
    this.queue.insert(i, score);
  }

  private takePivot(): number {
    const { graph, degree, lowest } = this;
    for (;;) {
      const i = this.queue.takeLeast();
      if (lowest[i] === 0) return i;
      lowest[i] = 0;
      graph.catchUp(i, -1);
      const [first, variables] = [graph.start[i], graph.start[i] + graph.elementCount[i]];
      let bound = graph.weightOutside(variables, first + graph.length[i]);
      for (let k = first; k < variables; k++) bound += degree[graph.lists[k]] - graph.weight[i];
      degree[i] = Math.min(degree[i], bound, this.total - this.eliminated - graph.weight[i]);
      this.enqueue(i, degree[i], 0);
    }
  }

  private emit(variable: number): void {
    let node = variable;
    do {
      this.order[this.eliminated++] = node;
      node = this.nextNode[node];
    } while (node !== variable);
    this.graph.weight[variable] = 0;
  }

  /** Takes the clique from the queue, and decides whose lists wait. Returns whether any does. */
  private chooseWaiting(pivot: number): boolean {
    const { graph, degree, lowest, queue } = this;
    const { lists, start, length } = graph;
    const longest = SHORT_LIST + WAITING_RATIO * length[pivot];
    const highest = SHORT_LIST + WAITING_RATIO * degree[pivot];
    let waits = false;
    for (let p = start[pivot], last = p + length[pivot]; p < last; p++) {
      const i = lists[p];
      queue.remove(i);
      const least = lowest[i] > 0 ? lowest[i] : degree[i];
      if (length[i] > longest && least > highest) {
        lowest[i] = least;
        waits = true;
      } else if (lowest[i] > 0) {
        lowest[i] = 0;
        graph.catchUp(i, pivot);
      }
    }
    return waits;
  }

  /** Finds the weight outside the clique of every element that meets it, by taking away the inside. */
  private measureByVariables(pivot: number): void {
    const { degree, outside, seenAt } = this;
    const { lists, start, length, elementCount, weight } = this.graph;
    for (let p = start[pivot], last = p + length[pivot]; p < last; p++) {
      const i = lists[p];
      const negated = weight[i];
      for (let k = start[i], end = k + elementCount[i]; k < end; k++) {
        const e = lists[k];
        outside[e] = (seenAt[e] === pivot ? outside[e] : length[e] && degree[e]) + negated;
        seenAt[e] = pivot;
      }
    }
  }

  /** The same from the elements' own lists, for the variables that do not wait. */
  private measureByElements(pivot: number): void {
    const { graph, lowest, outside, seenAt } = this;
    const { lists, start, length, elementCount } = graph;
    for (let p = start[pivot], last = p + length[pivot]; p < last; p++) {
      const i = lists[p];
      if (lowest[i] > 0) continue;
      for (let k = start[i], end = k + elementCount[i]; k < end; k++) {
        const e = lists[k];
        if (seenAt[e] !== pivot) outside[e] = graph.weightOutside(start[e], start[e] + length[e]);
        seenAt[e] = pivot;
      }
    }
  }

  /** Drops from the clique's lists what the new element covers, and bounds the degrees outside it. */
  private updateLists(pivot: number): void {
    const { graph, degree, outside, denseDegree } = this;
    const { lists, start, length, elementCount, weight } = graph;
    for (let p = start[pivot], last = p + length[pivot]; p < last; p++) {
      const i = lists[p];
      if (this.lowest[i] > 0) continue;
      const first = start[i];
      let kept = first;
      let beyond = 0;
      let hash = 0;
      let k = first;
      for (const end = first + elementCount[i]; k < end; k++) {
        const e = lists[k];
        if (outside[e] > 0) {
          beyond += outside[e];
          hash = (hash + e) | 0;
          lists[kept++] = e;
        } else graph.absorb(e, pivot);
      }
      const firstVariable = kept;
      for (const end = first + length[i]; k < end; k++) {
        const j = lists[k];
        if (weight[j] <= 0) continue;
        beyond += weight[j];
        hash = (hash + j) | 0;
        lists[kept++] = j;
      }
      if (beyond === 0 && denseDegree[i] <= denseDegree[pivot]) {
        length[i] = 0;
        this.emit(i);
        continue;
      }
      // The list has lost the pivot or one of its elements, which leaves room for the new one.
      lists[kept] = lists[firstVariable];
      lists[firstVariable] = pivot;
      elementCount[i] = firstVariable - first + 1;
      length[i] = kept - first + 1;
      degree[i] = Math.min(degree[i], beyond);
      const bucket = (hash & 0x7fffffff) % length.length;
      this.hashes[i] = bucket;
      this.hashNext[i] = this.hashHeads[bucket];
      this.hashHeads[bucket] = i;
    }
  }

  /** Makes one variable of those in the clique whose lists are the same. */
  private mergeTwins(pivot: number): void {
    const { graph, hashes, hashHeads, hashNext, nextNode, denseDegree } = this;
    const { lists, start, length, weight } = graph;
    for (let p = start[pivot], last = p + length[pivot]; p < last; p++) {
      const bucket = hashes[lists[p]];
      for (let i = hashHeads[bucket]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) {
        if (weight[i] === 0) continue;
        graph.markList(i);
        for (let j = hashNext[i]; j >= 0; j = hashNext[j]) {
          if (length[j] !== length[i] || denseDegree[j] !== denseDegree[i]) continue;
          if (!graph.matchesMarked(j)) continue;
          weight[i] += weight[j];
          weight[j] = length[j] = 0;
          const after = nextNode[i];
          nextNode[i] = nextNode[j];
          nextNode[j] = after;
        }
      }
      hashHeads[bucket] = -1;
    }
  }

  /** @param width How many nodes went with the pivot. */
  private requeue(pivot: number, width: number): void {
    const { degree, lowest, denseDegree } = this;
    const { lists, start, length, weight } = this.graph;
    const first = start[pivot];
    let end = first;
    let clique = 0;
    for (let p = first, last = first + length[pivot]; p < last; p++) {
      const i = lists[p];
      if (weight[i] === 0) continue;
      weight[i] = -weight[i];
      clique += weight[i];
      lists[end++] = i;
    }
    length[pivot] = end - first;
    degree[pivot] = clique;
    const left = this.total - this.eliminated;
    for (let p = first; p < end; p++) {
      const i = lists[p];
      degree[i] = Math.min(degree[i] + clique, left) - weight[i];
      denseDegree[i] = Math.max(denseDegree[i], denseDegree[pivot]);
      if (lowest[i] > 0) lowest[i] = Math.max(Math.min(lowest[i] - width, degree[i]), 1);
      this.enqueue(i, lowest[i] || degree[i], clique - weight[i] + denseDegree[pivot]);
    }
  }
}
