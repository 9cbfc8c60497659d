// The method of Amestoy, Davis and Duff (1996). An eliminated node becomes an element: a list of
// the variables that it joined into a clique. So the graph never needs more room than at the start.
import { Buckets } from "./buckets.js";
import type { Pattern } from "./graph.js";

/** What the next pivot should have least of: neighbours, or new entries for each of its nodes. */
export type Rule = "degree" | "fill";

/** Scores of the fill rule are square roots, which this many buckets a unit keep apart. */
const FILL_RESOLUTION = 2;

export class MinimumDegree {
  /** The nodes, as far as they are eliminated. */
  readonly order: Int32Array;
  eliminated = 0;
  /** The entries of L and the multiply-adds that those nodes take, not counting nodes left out. */
  entries = 0;
  multiplyAdds = 0;
  /** How many places of lists were read. */
  work = 0;

  private readonly rule: Rule;
  private readonly total: number;
  /** Each variable's list of elements and then variables, and each element's list of variables. */
  private lists: Int32Array;
  private used = 0;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many nodes a variable stands for: 0 once it is gone, negated while it is in the clique. */
  private readonly weight: Int32Array;
  /** A bound on the weight of a variable's neighbours. Of an element, its weight, or 0 if absorbed. */
  private readonly degree: Int32Array;
  /** The weight of an element outside the clique, valid where `seenAt` is the present pivot. */
  private readonly outside: Int32Array;
  private readonly seenAt: Int32Array;
  /** The nodes of a variable form a ring. */
  private readonly nextNode: Int32Array;
  private readonly hashes: Int32Array;
  private readonly hashHeads: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  private readonly queue: Buckets;

  constructor({ starts, indices }: Pattern, isLeftOut: Uint8Array, rule: Rule) {
    const size = isLeftOut.length;
    const integers = (): Int32Array => new Int32Array(size);
    this.rule = rule;
    this.order = integers();
    this.start = integers();
    this.length = integers();
    this.elementCount = integers();
    this.weight = integers();
    this.degree = integers();
    this.outside = integers();
    this.seenAt = integers().fill(-1);
    this.nextNode = integers();
    this.hashes = integers();
    this.hashHeads = integers().fill(-1);
    this.hashNext = integers();
    this.marks = integers();
    this.queue = new Buckets(size, FILL_RESOLUTION * size);
    let [total, room] = [0, 0];
    for (let i = 0; i < size; i++) if (!isLeftOut[i]) room += starts[i + 1] - starts[i];
    const lists = new Int32Array(Math.ceil(1.5 * room) + size);
    for (let i = 0, used = 0; i < size; i++) {
      if (isLeftOut[i]) continue;
      this.start[i] = used;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
        if (!isLeftOut[indices[k]]) lists[used++] = indices[k];
      }
      this.used = used;
      this.length[i] = this.degree[i] = used - this.start[i];
      this.weight[i] = 1;
      this.nextNode[i] = i;
      this.queue.insert(i, this.score(this.degree[i], 0, 1));
      total++;
    }
    this.lists = lists;
    this.total = total;
  }

  get isDone(): boolean {
    return this.eliminated === this.total;
  }

  /** Eliminates the best variable, and those that can go with it at no cost. */
  step(): void {
    const pivot = this.queue.takeLeast();
    const before = this.eliminated;
    this.emit(pivot);
    this.formClique(pivot);
    this.measureElements(pivot);
    this.updateLists(pivot);
    this.mergeTwins(pivot);
    this.requeue(pivot);
    const width = this.eliminated - before;
    const below = this.degree[pivot];
    this.entries += width * (below + (width - 1) / 2);
    this.multiplyAdds += ((below + width) ** 3 - below ** 3) / 6;
  }

  private score(degree: number, inClique: number, weight: number): number {
    if (this.rule === "degree") return degree;
    // Rothberg and Eisenstat (1998): the pairs of neighbours, less those that the clique has joined.
    const fill = (degree * (degree - 1) - inClique * (inClique - 1)) / weight;
    return Math.floor(FILL_RESOLUTION * Math.sqrt(Math.max(fill, 0)));
  }

  private emit(variable: number): void {
    let node = variable;
    do {
      this.order[this.eliminated++] = node;
      node = this.nextNode[node];
    } while (node !== variable);
    this.weight[variable] = 0;
  }

  /** Makes the pivot an element of all its neighbours, which absorbs the elements that it was in. */
  private formClique(pivot: number): void {
    if (this.used + this.degree[pivot] > this.lists.length) this.compact();
    const { lists, start, length, weight, degree, queue } = this;
    const elements = this.elementCount[pivot];
    // A pivot in no element has room for the clique in its own list.
    const first = elements === 0 ? start[pivot] : this.used;
    let end = first;
    for (let e = 0; e <= elements; e++) {
      const owner = e < elements ? lists[start[pivot] + e] : pivot;
      const last = start[owner] + length[owner];
      for (let k = start[owner] + (e < elements ? 0 : elements); k < last; k++) {
        const i = lists[k];
        if (weight[i] <= 0) continue;
        weight[i] = -weight[i];
        queue.remove(i);
        lists[end++] = i;
      }
      length[owner] = degree[owner] = 0;
    }
    start[pivot] = first;
    length[pivot] = end - first;
    if (elements > 0) this.used = end;
  }

  /** Finds the weight outside the clique of every element that meets it. */
  private measureElements(pivot: number): void {
    const { lists, start, elementCount, weight, degree, outside, seenAt } = this;
    for (let p = start[pivot], last = p + this.length[pivot]; p < last; p++) {
      const i = lists[p];
      const negated = weight[i];
      for (let k = start[i], end = k + elementCount[i]; k < end; k++) {
        const e = lists[k];
        outside[e] = (seenAt[e] === pivot ? outside[e] : degree[e]) + negated;
        seenAt[e] = pivot;
      }
    }
  }

  /** Drops from the clique's lists what the new element covers, and bounds the degrees outside it. */
  private updateLists(pivot: number): void {
    const { lists, start, length, elementCount, weight, degree, outside } = this;
    for (let p = start[pivot], last = p + length[pivot]; p < last; p++) {
      const i = lists[p];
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
        } else length[e] = degree[e] = 0;
      }
      const firstVariable = kept;
      for (const end = first + length[i]; k < end; k++) {
        const j = lists[k];
        if (weight[j] <= 0) continue;
        beyond += weight[j];
        hash = (hash + j) | 0;
        lists[kept++] = j;
      }
      this.work += length[i];
      if (beyond === 0) {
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
    const { lists, start, length, weight, hashes, hashHeads, hashNext, marks, nextNode } = this;
    for (let p = start[pivot], last = p + length[pivot]; p < last; p++) {
      if (weight[lists[p]] === 0) continue;
      const bucket = hashes[lists[p]];
      for (let i = hashHeads[bucket]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) {
        if (weight[i] === 0) continue;
        const mark = ++this.mark;
        for (let k = start[i], end = k + length[i]; k < end; k++) marks[lists[k]] = mark;
        for (let j = hashNext[i]; j >= 0; j = hashNext[j]) {
          if (length[j] !== length[i]) continue;
          const end = start[j] + length[j];
          let k = start[j];
          while (k < end && marks[lists[k]] === mark) k++;
          if (k < end) continue;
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

  private requeue(pivot: number): void {
    const { lists, weight, degree } = this;
    const first = this.start[pivot];
    let end = first;
    let clique = 0;
    for (let p = first, last = first + this.length[pivot]; p < last; p++) {
      const i = lists[p];
      if (weight[i] === 0) continue;
      weight[i] = -weight[i];
      clique += weight[i];
      lists[end++] = i;
    }
    this.length[pivot] = end - first;
    degree[pivot] = clique;
    const left = this.total - this.eliminated;
    for (let p = first; p < end; p++) {
      const i = lists[p];
      degree[i] = Math.min(degree[i] + clique, left) - weight[i];
      this.queue.insert(i, this.score(degree[i], clique - weight[i], weight[i]));
    }
  }

  /** Moves the lists that are in use together. They are never longer in all than at the start. */
  private compact(): void {
    const { lists, start, length } = this;
    const moved = new Int32Array(lists.length);
    let used = 0;
    for (let i = 0; i < length.length; i++) {
      const first = start[i];
      start[i] = used;
      for (let k = first, end = first + length[i]; k < end; k++) moved[used++] = lists[k];
    }
    this.lists = moved;
    this.used = used;
  }
}
