import type { Backend } from "@grpda/linalg";
import { APPEND_BATCH, Cholesky, type ColumnGram } from "@grpda/linalg/internal";
import { GRAM } from "../tuning.js";

/** Independent columns of a Gram matrix, each with a sign, and the factorisation of their system. */
export class Support {
  /** Multiplications so far, on the factor and on the Gram matrix. */
  work = 0;
  readonly members: number[] = [];
  readonly signs: number[] = [];
  private readonly factor: Cholesky;
  gram: ColumnGram;
  private readonly capacity: number;
  private readonly rank: number;
  private ridge: Float64Array | undefined;
  private readonly isMember: boolean[] = [];
  /** Room for a batch of columns. Fresh arrays would cost more than filling them does. */
  private room = new Float64Array(0);

  constructor(gram: ColumnGram, capacity: number, rank: number, backend?: Backend) {
    this.gram = gram;
    this.capacity = capacity;
    this.rank = Math.min(rank, capacity);
    this.factor = new Cholesky(capacity, backend);
  }

  /** The most members that there can be. */
  private get most(): number {
    return this.ridge ? this.capacity : this.rank;
  }

  /** Turns to another Gram matrix, which empties the set. */
  use(gram: ColumnGram): void {
    this.gram.release();
    this.gram = gram;
    this.clear();
  }

  /** Hands on the memory. The support must not be used again. */
  release(): void {
    this.gram.release();
    this.factor.release();
  }

  /** The diagonal that is added to the Gram matrix. A change in it empties the set. */
  setRidge(ridge: Float64Array | undefined): void {
    if (this.members.some((j) => ridge?.[j] !== this.ridge?.[j])) this.clear();
    this.ridge = ridge;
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
    for (let start = 0; start < columns.length && this.size < this.most; ) {
      const batch = columns.slice(start, start + Math.min(APPEND_BATCH, this.most - this.size));
      start += batch.length;
      this.work += ((1 + batch.length) * this.size ** 2) / 4;
      const taken = this.factor.append(
        batch.map((j, c) => this.products(j, batch, c)),
        GRAM.leastPivot,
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

  private clear(): void {
    this.factor.clear();
    this.isMember.fill(false);
    this.members.length = 0;
    this.signs.length = 0;
  }

  /** The inner products of column j with the members, then with `others`. They last until the slot is used again. */
  products(j: number, others: readonly number[] = [], slot: number = 0): Float64Array {
    const { members, gram } = this;
    const products = this.slot(slot, members.length + others.length);
    gram.readRow(j, members, products, 0);
    gram.readRow(j, others, products, members.length);
    if (this.ridge && others[slot] === j) products[members.length + slot] += this.ridge[j];
    return products;
  }

  /** v ← R⁻ᵀv */
  forward(v: Float64Array): Float64Array {
    this.work += this.size ** 2 / 2;
    this.factor.solveForward(v);
    return v;
  }

  /** R⁻¹ times the first `size` entries of `half`. It lasts until the next call. */
  backward(half: Float64Array): Float64Array {
    const solution = this.slot(1, this.size);
    solution.set(half.subarray(0, this.size));
    this.work += this.size ** 2 / 2;
    this.factor.solveBackward(solution);
    return solution;
  }

  private slot(index: number, length: number): Float64Array {
    const stride = this.gram.size + APPEND_BATCH;
    if (this.room.length < APPEND_BATCH * stride)
      this.room = new Float64Array(2 * APPEND_BATCH * stride);
    const start = index * stride;
    return this.room.subarray(start, start + length);
  }
}
