import { SHARED_BINARY } from "../binary.generated.js";
import { type Block, MAX_BLOCK_SIZE } from "../block.js";
import { compile, DOUBLES_PER_PAGE, type Heap, instantiate } from "../heap.js";

/** A block's place in the arena. It holds nothing alive, neither the block nor the arena. */
export interface Lease {
  readonly address: number;
  readonly end: number;
  lastUsed: number;
}

const MAX_PAGES = 65_536;

function wholePages(size: number): number {
  return DOUBLES_PER_PAGE * Math.ceil(size / DOUBLES_PER_PAGE);
}

/**
 * The one memory that workers share. A matrix's own memory never reaches a worker, who would keep
 * it from being collected; the arena holds copies, and only of the matrices in use together.
 */
export class Arena {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  heap: Heap;
  private leases: Lease[] = [];

  constructor(module: WebAssembly.Module) {
    this.module = module;
    this.memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
    this.heap = instantiate(module, this.memory);
  }

  holds(lease: Lease): boolean {
    return this.leases.includes(lease);
  }

  /** Copies a block in, if there is room. Copies that were not used after `since` make way. */
  admit(block: Block, since: number): Lease | undefined {
    const stale = this.leases.findIndex(({ lastUsed }) => lastUsed < since);
    // The copies after a stale one go too, so that there are no gaps. Any that is in use is copied again.
    if (stale >= 0) this.leases.length = stale;
    const address = this.spareRoom(block.size);
    if (address === undefined) return undefined;
    this.heap.doubles.set(block.doubles(0, block.size), address);
    const lease = { address, end: address + wholePages(block.size), lastUsed: since };
    this.leases.push(lease);
    return lease;
  }

  /** The address of room after the copies, if it can be had. It holds until the next `admit`. */
  spareRoom(size: number): number | undefined {
    const address = this.leases.at(-1)?.end ?? 0;
    const fits = address + size <= MAX_BLOCK_SIZE && this.growTo(address + wholePages(size));
    return fits ? address : undefined;
  }

  private growTo(size: number): boolean {
    const missing = size - this.heap.doubles.length;
    if (missing <= 0) return true;
    try {
      this.memory.grow(missing / DOUBLES_PER_PAGE);
      this.heap = instantiate(this.module, this.memory);
      return true;
    } catch {
      return false;
    }
  }
}

/** An arena, or undefined where memory cannot be shared. */
export function makeArena(): Arena | undefined {
  const module = typeof SharedArrayBuffer === "function" ? compile(SHARED_BINARY) : null;
  try {
    return module ? new Arena(module) : undefined;
  } catch {
    return undefined;
  }
}
