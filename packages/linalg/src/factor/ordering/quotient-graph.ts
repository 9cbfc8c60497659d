import type { Pattern } from "./graph.js";

/**
 * A graph under elimination. An eliminated node becomes an element: a list of the variables that
 * it joined into a clique. So the graph never needs more room than it had at the start.
 */
export class QuotientGraph {
  /** Each variable's list of elements and then variables, and each element's list of variables. */
  lists: Int32Array;
  readonly start: Int32Array;
  readonly length: Int32Array;
  readonly elementCount: Int32Array;
  /** How many nodes a variable stands for: 0 once it is gone, negated while it is in the clique. */
  readonly weight: Int32Array;
  /** Of an element, itself or the element that absorbed it. Of any other node, −1. */
  private readonly absorber: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  private used = 0;

  constructor({ starts, indices }: Pattern, isLeftOut: Uint8Array) {
    const size = isLeftOut.length;
    const [start, length, elementCount, weight, absorber, marks] = integerArrays(6, size);
    let [room, used] = [0, 0];
    for (let i = 0; i < size; i++) if (!isLeftOut[i]) room += starts[i + 1] - starts[i];
    const lists = new Int32Array(Math.ceil(1.5 * room) + size);
    for (let i = 0; i < size; i++) {
      if (isLeftOut[i]) continue;
      start[i] = used;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
        if (!isLeftOut[indices[k]]) lists[used++] = indices[k];
      }
      length[i] = used - start[i];
      weight[i] = 1;
    }
    this.lists = lists;
    this.start = start;
    this.length = length;
    this.elementCount = elementCount;
    this.weight = weight;
    this.absorber = absorber.fill(-1);
    this.marks = marks;
    this.used = used;
  }

  /** Makes the pivot an element of its neighbours, who are at most `most`, and negates their weights. */
  formClique(pivot: number, most: number): void {
    if (this.used + most > this.lists.length) this.compact();
    const { lists, start, length, weight } = this;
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
        lists[end++] = i;
      }
      this.absorb(owner, pivot);
    }
    start[pivot] = first;
    length[pivot] = end - first;
    if (elements > 0) this.used = end;
  }

  absorb(element: number, pivot: number): void {
    this.length[element] = 0;
    this.absorber[element] = pivot;
  }

  /** Rewrites a list that has missed some eliminations, leaving out the element `except`. */
  catchUp(i: number, except: number): void {
    const { lists, weight, absorber, marks } = this;
    const mark = ++this.mark;
    const first = this.start[i];
    let [elements, kept] = [first, first];
    for (let k = first, end = first + this.length[i]; k < end; k++) {
      let node = lists[k];
      if (weight[node] !== 0) lists[kept++] = node;
      if (absorber[node] < 0) continue;
      while (absorber[node] !== node) node = absorber[node] = absorber[absorber[node]];
      if (node === except || marks[node] === mark) continue;
      marks[node] = mark;
      lists[kept++] = lists[elements];
      lists[elements++] = node;
    }
    this.elementCount[i] = elements - first;
    this.length[i] = kept - first;
  }

  /** Marks the list of a variable, for `matchesMarked`. */
  markList(i: number): void {
    const { lists, marks } = this;
    const mark = ++this.mark;
    for (let k = this.start[i], end = k + this.length[i]; k < end; k++) marks[lists[k]] = mark;
  }

  matchesMarked(i: number): boolean {
    const { lists, marks, mark } = this;
    for (let k = this.start[i], end = k + this.length[i]; k < end; k++) {
      if (marks[lists[k]] !== mark) return false;
    }
    return true;
  }

  /** The weight of the variables that are listed from `from` up to `end`, and not in the clique. */
  weightOutside(from: number, end: number): number {
    const { lists, weight } = this;
    let total = 0;
    for (let k = from; k < end; k++) total += Math.max(weight[lists[k]], 0);
    return total;
  }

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

/** Arrays of zeros in one buffer, which is much faster to make than one for each. */
export function integerArrays(count: number, length: number): Int32Array[] {
  const all = new Int32Array(count * length);
  return Array.from({ length: count }, (_, k) => all.subarray(k * length, (k + 1) * length));
}
