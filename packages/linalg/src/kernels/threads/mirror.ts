import { copyFrom } from "../../vectors.js";
import type { Block } from "../block.js";
import type { SplitProduct } from "../split-product.js";
import type { Lease } from "./arena.js";
import { type Team, theTeam } from "./team.js";

/** A copy costs several products, so a matrix must first have done this many without one. */
const PRODUCTS_BEFORE_COPYING = 16;

/** Counts the products of all mirrors. */
let clock = 0;

/** A block's copy in the workers' memory, which comes and goes. The block itself stays complete. */
export class Mirror {
  private readonly block: Block;
  private readonly threads: number;
  private lease: Lease | undefined;
  private waited = 0;
  private waitingSince = 0;

  constructor(block: Block, threads: number) {
    this.block = block;
    this.threads = threads;
  }

  /** Runs a product with the workers. If it returns false, the caller does it alone. */
  tryProduct(product: SplitProduct, vector: Float64Array): boolean {
    clock++;
    const team = this.lease && theTeam();
    if (!team || !this.lease || !team.arena.holds(this.lease)) {
      this.lease = undefined;
      this.wait();
      return false;
    }
    this.lease.lastUsed = clock;
    if (!team.startWorkers(this.threads) || !team.isFree()) return false;
    const { heap } = team.arena;
    const at = this.lease.address;
    heap.doubles.set(vector, at + product.input);
    if (!team.run(product, at, this.threads)) return false;
    product.join?.(heap, at);
    return true;
  }

  /** out ← the entries from `offset` on, straight after a `tryProduct` that succeeded. */
  read(offset: number, out: Float64Array): void {
    copyFrom(out, (theTeam() as Team).arena.heap.doubles, (this.lease as Lease).address + offset);
  }

  private wait(): void {
    if (this.waited++ === 0) this.waitingSince = clock;
    if (this.waited < PRODUCTS_BEFORE_COPYING) return;
    this.waited = 0;
    const team = theTeam();
    if (!team?.startWorkers(this.threads) || !team.isFree()) return;
    this.lease = team.arena.admit(this.block, this.waitingSince);
    if (this.lease) this.lease.lastUsed = clock;
  }
}
