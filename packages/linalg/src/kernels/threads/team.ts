import { whenIdle } from "../idle.js";
import type { Kernels } from "../kernels.js";
import type { SplitProduct } from "../split-product.js";
import { type Arena, makeArena } from "./arena.js";
import { claimParts, type Kernel, makeWorkQueue, type WorkQueue } from "./work-queue.js";
import { coreCount, type Stoppable, startWorker } from "./workers.js";

/** A team that finishes nothing for this long lets its workers and its memory go. */
const IDLE_MILLISECONDS = 5000;

/** Null where there is no shared memory. */
let team: Team | null | undefined;
/** Shared memory does not hurry the garbage collector, so an arena that it has not yet freed is used again. */
let lastArena: WeakRef<Arena> | undefined;

/** The one team of this thread, formed on demand. */
export function theTeam(): Team | null {
  if (team === undefined) {
    const arena = lastArena?.deref() ?? makeArena();
    lastArena = undefined;
    team = arena ? new Team(arena) : null;
  }
  return team;
}

/** The team for the caller alone, until it is returned. Whoever needs one in the meantime forms another. */
export function borrowTeam(): Team | undefined {
  const borrowed = theTeam();
  if (!borrowed?.isFree()) return undefined;
  team = undefined;
  return borrowed;
}

export function returnTeam(borrowed: Team): void {
  team ??= borrowed;
}

/** The workers, and the memory that they share with the caller. */
export class Team {
  readonly arena: Arena;
  /** How many parts the workers have taken. */
  delegated = 0;
  private readonly queue: WorkQueue = makeWorkQueue();
  private readonly cores = coreCount();
  private readonly workers: (Stoppable | undefined)[] = [];
  private readonly kernels: readonly Kernel[];
  /** Stands in for the kernels: it writes a call into the queue instead of making it. */
  private readonly recorder: Kernels;
  private recorded = 0;
  private readonly noteUse = whenIdle(IDLE_MILLISECONDS, () => this.shutDown());

  constructor(arena: Arena) {
    this.arena = arena;
    this.kernels = Object.values(arena.heap.kernels);
    const names = Object.keys(arena.heap.kernels);
    const recorders = names.map((name, kernel) => [name, this.recorderOf(kernel)]);
    this.recorder = Object.fromEntries(recorders);
  }

  /** Starts the workers that are missing, but no more than the cores. Returns whether there is one. */
  startWorkers(threads: number): boolean {
    const { arena, queue, workers } = this;
    while (workers.length + 1 < Math.min(threads, this.cores)) {
      const thread = workers.length + 1;
      workers.push(startWorker({ module: arena.module, memory: arena.memory, queue, thread }));
    }
    return workers[0] !== undefined;
  }

  /** The threads that have been started, with the caller's. */
  get size(): number {
    return this.workers.length + 1;
  }

  /** False while a late worker is still at an old job. Until then the arena must be left alone. */
  isFree(): boolean {
    return Atomics.load(this.queue.unfinished, 0) === 0;
  }

  /** Runs the parts of a product. Returns false, rather than wait longer than it would take alone. */
  run(product: Pick<SplitProduct, "parts" | "part">, at: number, threads: number): boolean {
    const { queue } = this;
    const began = performance.now();
    const present = Math.min(threads, this.size);
    this.recorded = 0;
    for (let p = 0; p < product.parts; p++) product.part(this.recorder, at, p);
    Atomics.store(queue.unfinished, 0, product.parts);
    Atomics.store(queue.sizes, 0, product.parts);
    Atomics.store(queue.sizes, 1, present);
    for (let p = 0; p < product.parts; p++) Atomics.store(queue.calls[p], 0, 1);
    Atomics.add(queue.job, 0, 1);
    Atomics.notify(queue.job, 0);
    const claimed = claimParts(queue, this.kernels, 0);
    this.delegated += product.parts - claimed;
    const finished = performance.now();
    const deadline = finished + ((finished - began) * product.parts) / Math.max(1, claimed);
    // It spins, as a page's main thread may not sleep.
    while (!this.isFree()) if (performance.now() > deadline) return false;
    this.noteUse();
    return true;
  }

  private recorderOf(kernel: number): Kernel {
    return (a, b, c, d, e, f = 0, g = 0) => {
      const call = this.queue.calls[this.recorded++];
      call[1] = kernel;
      call[2] = a;
      call[3] = b;
      call[4] = c;
      call[5] = d;
      call[6] = e;
      call[7] = f;
      call[8] = g;
    };
  }

  private shutDown(): void {
    for (const worker of this.workers) worker?.terminate();
    if (this.isFree()) lastArena = new WeakRef(this.arena);
    if (team === this) team = undefined;
  }
}
