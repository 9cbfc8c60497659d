import type { BandKernels } from "../band-kernels.js";
import { Block, MAX_BLOCK_SIZE, MAX_POOLED_SIZE } from "../block.js";
import { borrowTeam, returnTeam, type Team } from "./team.js";

/**
 * Memory and threads for long work whose state stays in kernel memory. It has the team to itself
 * until it closes, so a callback may start other work in the meantime.
 */
export class Workshop {
  private readonly wanted: number;
  private team: Team | undefined;
  private block: Block | undefined;

  constructor(threads = 1) {
    this.wanted = threads;
  }

  /** Whether there are SIMD kernels to work with. */
  isOpen(): boolean {
    return new Block(1).heap.backend === "simd";
  }

  /** How many threads would share work that has this many parts. Call it before `reserve`. */
  hire(parts: number): number {
    const threads = Math.min(this.wanted, parts);
    if (threads > 1) this.team ??= borrowTeam();
    return this.team?.startWorkers(threads) ? Math.min(threads, this.team.size) : 1;
  }

  /** Memory of at least this many bytes, which holds anything. Undefined without SIMD, or if there is too little. */
  reserve(bytes: number): { buffer: ArrayBufferLike; start: number } | undefined {
    const size = Math.ceil(bytes / 8);
    // Addresses in bytes must fit in 31 bits.
    if (size > MAX_BLOCK_SIZE / 2) return undefined;
    if (this.team) {
      const { arena } = this.team;
      const at = arena.spareRoom(size);
      const fits = at !== undefined && at + size <= MAX_BLOCK_SIZE / 2;
      return fits ? { buffer: arena.heap.doubles.buffer, start: 8 * at } : undefined;
    }
    if (!this.block || this.block.heap.doubles.length < size) {
      this.block?.release();
      // A block small enough for a pool may be moved. The next request is often a little larger.
      this.block = new Block(Math.max(Math.ceil(1.25 * size), MAX_POOLED_SIZE + 1));
    }
    const { backend, doubles } = this.block.heap;
    return backend === "simd" ? { buffer: doubles.buffer, start: 0 } : undefined;
  }

  /** Makes one call of a kernel for each part, at once if there are threads. */
  run(parts: number, call: (kernels: BandKernels, part: number) => void): void {
    const { team, block } = this;
    if (team) {
      const part = (kernels: object, _at: number, k: number): void =>
        call(kernels as BandKernels, k);
      // The work is in place, so a late worker's part cannot be done again.
      if (!team.run({ parts, part }, 0, parts)) while (!team.isFree());
      return;
    }
    for (let k = 0; k < parts; k++) call(block?.heap.kernels as unknown as BandKernels, k);
  }

  close(): void {
    this.block?.release();
    if (this.team) returnTeam(this.team);
    this.block = undefined;
    this.team = undefined;
  }
}
