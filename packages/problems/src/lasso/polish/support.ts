import { APPEND_BATCH, Cholesky, type Gram } from "@grpda/linalg/internal";

/** A unit column whose squared distance from the others' span is below this depends on them. */
const LEAST_PIVOT = 1e-13;
/** In single precision, a distance below this is in doubt. */
const LEAST_ROUGH_PIVOT = 1e-5;
/** Among the last few columns that a rank has room for, small distances are the rule. */
const LAST_FEW = 8;

/** Independent columns of a Gram matrix, each with a sign, and the factorisation of their system. */
export class Support {
  /** Multiplications so far. */
  work = 0;
  /** Whether the columns have proved too near dependence for a rough Gram matrix. */
  isInDoubt = false;
  readonly members: number[] = [];
  readonly signs: number[] = [];
  readonly factor: Cholesky;
  private readonly gram: Gram;
  readonly most: number;
  private readonly isMember: boolean[] = [];
  /** Room for a batch of columns. Fresh arrays would cost more than filling them does. */
  private readonly room: Float64Array;

  /** @param most A bound on the rank. */
  constructor(gram: Gram, most: number) {
    this.gram = gram;
    this.most = most;
    this.room = new Float64Array(APPEND_BATCH * (most + APPEND_BATCH));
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
    const { isRough } = this.gram;
    for (let start = 0; start < columns.length; start += APPEND_BATCH) {
      if (this.size === this.most || this.isInDoubt) return;
      const batch = columns.slice(start, start + APPEND_BATCH);
      this.work += ((1 + batch.length) * this.size ** 2) / 4;
      const taken = this.factor.append(
        batch.map((j, c) => this.products(j, batch, c)),
        isRough ? LEAST_ROUGH_PIVOT : LEAST_PIVOT,
      );
      for (const j of batch.filter((_, c) => taken[c])) {
        this.members.push(j);
        this.signs.push(signOf(j));
        this.isMember[j] = true;
      }
      this.isInDoubt = isRough && taken.includes(false) && this.size < this.most - LAST_FEW;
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

  /** Drops the members for which `leaves` holds; or all of them, if starting again is cheaper. */
  removeAll(leaves: (j: number) => boolean): void {
    const { members, size } = this;
    const places = [...members.keys()].filter((p) => leaves(members[p])).reverse();
    const rotating = places.reduce((work, p) => work + (size - p) * size, 0);
    // Starting again also puts the small coefficients last, where they are cheap to remove.
    if (rotating < (size - places.length) ** 3 / 30) {
      for (const p of places) this.remove(p);
      return;
    }
    this.factor.clear();
    this.isMember.fill(false);
    members.length = 0;
    this.signs.length = 0;
  }

  /** The inner products of column j with the members, then with `others`. They last until the slot is used again. */
  products(j: number, others: readonly number[] = [], slot: number = 0): Float64Array {
    const { members, gram } = this;
    const G = gram.entries();
    const row = j * gram.stride;
    const products = this.slot(slot, members.length + others.length);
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

  /** R⁻¹ times the first `size` entries of `half`. It lasts until the next call. */
  backward(half: Float64Array): Float64Array {
    const solution = this.slot(1, this.size);
    solution.set(half.subarray(0, this.size));
    this.work += this.size ** 2 / 2;
    this.factor.solveBackward(solution);
    return solution;
  }

  private slot(index: number, length: number): Float64Array {
    const start = index * (this.most + APPEND_BATCH);
    return this.room.subarray(start, start + length);
  }
}
