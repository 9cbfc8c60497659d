import { APPEND_BATCH, Cholesky, type Gram } from "@grpda/linalg/internal";

/** A unit column whose squared distance from the others' span is below this depends on them. */
const LEAST_PIVOT = 1e-13;

/** Independent columns of a Gram matrix, each with a sign, and the factorisation of their system. */
export class Support {
  /** Multiplications so far. */
  work = 0;
  readonly members: number[] = [];
  readonly signs: number[] = [];
  readonly factor: Cholesky;
  private readonly gram: Gram;
  private readonly most: number;
  private readonly isMember: boolean[] = [];

  /** @param most A bound on the rank. */
  constructor(gram: Gram, most: number) {
    this.gram = gram;
    this.most = most;
    this.factor = new Cholesky(most, gram.block.heap.backend);
  }

  get size(): number {
    return this.members.length;
  }

  has(j: number): boolean {
    return this.isMember[j] === true;
  }

  /** Takes in, in order, those of the columns that are independent of the members. */
  add(columns: readonly number[], signOf: (j: number) => number): void {
    while (this.isMember.length < this.gram.size) this.isMember.push(false);
    for (let start = 0; start < columns.length && this.size < this.most; start += APPEND_BATCH) {
      const batch = columns.slice(start, start + APPEND_BATCH);
      this.work += ((1 + batch.length) * this.size ** 2) / 5;
      const taken = this.factor.append(
        batch.map((j) => this.products(j, batch)),
        LEAST_PIVOT,
      );
      for (const j of batch.filter((_, c) => taken[c])) {
        this.members.push(j);
        this.signs.push(signOf(j));
        this.isMember[j] = true;
      }
    }
  }

  /** Drops the member at place p. `half` is as for `Cholesky.remove`. */
  remove(p: number, half?: Float64Array): void {
    this.work += (this.size - p) * this.size;
    this.factor.remove(p, half);
    this.isMember[this.members[p]] = false;
    this.members.splice(p, 1);
    this.signs.splice(p, 1);
  }

  /** The inner products of column j with the members, then with `others`. */
  products(j: number, others: readonly number[] = []): Float64Array {
    const { members, gram } = this;
    const G = gram.entries();
    const row = j * gram.stride;
    const products = new Float64Array(members.length + others.length);
    for (let p = 0; p < members.length; p++) products[p] = G[row + members[p]];
    for (let c = 0; c < others.length; c++) products[members.length + c] = G[row + others[c]];
    return products;
  }

  /** v ← R⁻ᵀv */
  forward(v: Float64Array): Float64Array {
    this.work += this.size ** 2 / 2;
    this.factor.solveForward(v);
    return v;
  }

  /** R⁻¹ times the first `size` entries of `half`. */
  backward(half: Float64Array): Float64Array {
    const solution = half.slice(0, this.size);
    this.work += this.size ** 2 / 2;
    this.factor.solveBackward(solution);
    return solution;
  }
}
