/** A priority queue of nodes with small whole scores. Of equal scores, the latest comes first. */
export class Buckets {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  /** The node before, or for the first of a bucket the complement of its score. */
  private readonly previous: Int32Array;
  private least = 0;

  constructor(nodes: number, highestScore: number) {
    this.heads = new Int32Array(highestScore + 1).fill(-1);
    this.next = new Int32Array(nodes);
    this.previous = new Int32Array(nodes);
  }

  insert(node: number, score: number): void {
    const head = this.heads[score];
    this.next[node] = head;
    this.previous[node] = ~score;
    if (head >= 0) this.previous[head] = node;
    this.heads[score] = node;
    if (score < this.least) this.least = score;
  }

  remove(node: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.heads[~before] = after;
  }

  /** Removes a node of the least score. There must be one. */
  takeLeast(): number {
    while (this.heads[this.least] < 0) this.least++;
    const node = this.heads[this.least];
    this.remove(node);
    return node;
  }
}
