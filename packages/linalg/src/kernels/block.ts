import { type Heap, plainHeap, simdHeap } from "./heap.js";
import type { Backend } from "./kernels.js";
import { keepSpare, takeSpare } from "./spare-heaps.js";

/** The most doubles in a block: just under the 4 GiB that WebAssembly can address. */
export const MAX_BLOCK_SIZE = 530_000_000;

/**
 * The smallest blocks have a pool to themselves, so that a small program takes little memory. V8
 * counts a pool against its heap, and Node 20 can hang at exit when that heap has just filled.
 */
const POOL_SIZES = [2 ** 17, 2 ** 20];
/** A pool takes the blocks of which it has room for this many. */
const LEAST_RESIDENTS = 8;
export const MAX_POOLED_SIZE = POOL_SIZES[1] / LEAST_RESIDENTS;
/** Pooled blocks start on cache lines, and the pool holds a bounded number of them. */
const POOL_GRAIN = 128;

/** One heap for many small blocks, as a WebAssembly memory is slow to make and few can be alive. */
interface Pool {
  readonly heap: Heap;
  residents: Block[];
  used: number;
}

const pools: Pool[] = [];

function poolFor(size: number): Pool | undefined {
  const k = POOL_SIZES.findIndex((room) => size * LEAST_RESIDENTS <= room);
  if (k < 0) return undefined;
  pools[k] ??= {
    heap: simdHeap(POOL_SIZES[k]) ?? plainHeap(POOL_SIZES[k]),
    residents: [],
    used: 0,
  };
  return pools[k];
}

/**
 * Zeroed kernel memory that needs no disposal. A large block owns its heap. Small ones take turns
 * in a pool: when it fills, all move out to ordinary arrays, and the live ones return when used.
 */
export class Block {
  readonly heap: Heap;
  readonly size: number;
  private readonly pool: Pool | undefined;
  private start: number;
  private saved: Float64Array | undefined;
  /** The views that `read` has used, by offset. */
  private views: Map<number, Float64Array> | undefined;
  private isReleased = false;

  /** @param written How many of the first entries the caller will write before any is read. Those may not be zero. */
  constructor(size: number, backend: Backend = "simd", written: number = 0) {
    this.size = size;
    this.pool = backend === "simd" ? poolFor(size) : undefined;
    this.heap =
      this.pool?.heap ??
      (backend === "simd" ? (takeSpare(size, written) ?? simdHeap(size)) : undefined) ??
      plainHeap(size);
    this.start = this.pool ? -1 : 0;
  }

  /** The block's address in its heap. It holds until another block is asked for its own. */
  address(): number {
    if (this.isReleased) throw new Error("A matrix was used after its release");
    if (this.start < 0 && this.pool) this.moveInto(this.pool);
    return this.start;
  }

  /** A view of part of the block, which holds as long as its address. */
  doubles(offset: number, length: number): Float64Array {
    const start = this.address() + offset;
    return this.heap.doubles.subarray(start, start + length);
  }

  /** Like `doubles`, with the offset still counted in doubles. */
  integers(offset: number, length: number): Int32Array {
    return new Int32Array(this.heap.doubles.buffer, 8 * (this.address() + offset), length);
  }

  /** The same, for numbers in single precision. */
  singles(offset: number, length: number): Float32Array {
    return new Float32Array(this.heap.doubles.buffer, 8 * (this.address() + offset), length);
  }

  /** out ← the entries from `offset` on. For places that are read often, as it keeps a view. */
  read(offset: number, out: Float64Array): void {
    this.views ??= new Map();
    let view = this.views.get(offset);
    if (view?.length !== out.length) {
      view = this.doubles(offset, out.length);
      this.views.set(offset, view);
    }
    out.set(view);
  }

  /** Offers the memory to the next block. This one, and its views, must not be used again. */
  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    // The last to come gives its place back, so that scratch memory does not fill the pool.
    if (this.pool?.residents.at(-1) === this) {
      this.pool.residents.pop();
      this.pool.used = this.start;
    }
    if (!this.pool && this.heap.backend === "simd") keepSpare(this.heap);
  }

  /** Lets the addresses and views of both blocks hold at once. */
  holdWith(other: Block): void {
    other.address();
    this.address();
    // If that emptied the pool, there is now room for both.
    other.address();
  }

  private moveInto(pool: Pool): void {
    const { doubles } = this.heap;
    if (pool.used + this.size > doubles.length) {
      for (const block of pool.residents) {
        if (!block.isReleased) block.saved = doubles.slice(block.start, block.start + block.size);
        block.start = -1;
        block.views = undefined;
      }
      pool.residents = [];
      pool.used = 0;
    }
    this.start = pool.used;
    pool.used += POOL_GRAIN * Math.ceil(this.size / POOL_GRAIN);
    pool.residents.push(this);
    if (this.saved) doubles.set(this.saved, this.start);
    else doubles.fill(0, this.start, this.start + this.size);
    this.saved = undefined;
  }
}

/** The least even number that is at least n: a whole number of SIMD pairs. */
export function even(n: number): number {
  return n + (n % 2);
}
