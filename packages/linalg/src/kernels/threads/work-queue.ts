// How the caller and the workers share out calls of kernels. `claimParts` and `serve` reach the
// workers as source text, so they use nothing from outside themselves.

/** Views of shared memory. */
export interface WorkQueue {
  /** Counts the jobs. Workers sleep on it. */
  readonly job: Int32Array;
  /** The job's number of parts, and of threads. */
  readonly sizes: Int32Array;
  /** How many parts are not finished. */
  readonly unfinished: Int32Array;
  /** For each part: 1 while it waits to be claimed, the kernel's number, and seven arguments. */
  readonly calls: readonly Int32Array[];
}

export type Kernel = (...parameters: number[]) => void;

/** What a worker is started with. */
export interface Setup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly queue: WorkQueue;
  /** The caller is thread 0. */
  readonly thread: number;
}

export const MAX_PARTS = 64;
const CACHE_LINE = 64;

export function makeWorkQueue(): WorkQueue {
  const buffer = new SharedArrayBuffer(CACHE_LINE * (3 + MAX_PARTS));
  const [job, sizes, unfinished, ...calls] = Array.from(
    { length: 3 + MAX_PARTS },
    (_, line) => new Int32Array(buffer, CACHE_LINE * line, CACHE_LINE / 4),
  );
  return { job, sizes, unfinished, calls };
}

/** Runs every part that nobody has claimed, and returns how many. Each thread starts at its own. */
export function claimParts(queue: WorkQueue, kernels: readonly Kernel[], thread: number): number {
  const parts = Atomics.load(queue.sizes, 0);
  const threads = Atomics.load(queue.sizes, 1);
  if (thread >= threads) return 0;
  const first = Math.floor((thread * parts) / threads);
  let claimed = 0;
  for (let k = 0; k < parts; k++) {
    const call = queue.calls[(first + k) % parts];
    if (Atomics.compareExchange(call, 0, 1, 0) !== 1) continue;
    kernels[call[1]](call[2], call[3], call[4], call[5], call[6], call[7], call[8]);
    Atomics.sub(queue.unfinished, 0, 1);
    claimed++;
  }
  return claimed;
}

/** A worker's whole life. */
export function serve(setup: Setup, claim: typeof claimParts): void {
  const instance = new WebAssembly.Instance(setup.module, { env: { memory: setup.memory } });
  const kernels = Object.values(instance.exports) as Kernel[];
  const job = setup.queue.job;
  for (;;) {
    const seen = Atomics.load(job, 0);
    // Waking is slow beside a product, so a worker that had work watches a while for more.
    const watchUntil = performance.now() + (claim(setup.queue, kernels, setup.thread) ? 0.3 : 0);
    while (Atomics.load(job, 0) === seen) {
      if (performance.now() >= watchUntil) Atomics.wait(job, 0, seen);
    }
  }
}
