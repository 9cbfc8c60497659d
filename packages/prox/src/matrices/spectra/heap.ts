import { SIMD_BINARY } from "./binary.generated.js";
import type { Kernels } from "./kernels.js";
import { plainKernels } from "./plain-kernels.js";

/** A memory, and the kernels that work in it. */
export interface Heap {
  readonly doubles: Float64Array;
  readonly kernels: Kernels;
}

/** A matrix in a heap. */
export interface Rows {
  readonly at: number;
  readonly stride: number;
}

const DOUBLES_PER_PAGE = 8192;

/** Compiled at first use; null where there is no WebAssembly, no SIMD, or a policy forbids it. */
let compiled: WebAssembly.Module | null | undefined;
/** Held weakly, so that it serves a whole solve and is then collected. */
let shared: WeakRef<Heap> | undefined;

/** The one heap that all factorisations take turns in, with at least `size` doubles of any value. */
export function sharedHeap(size: number): Heap {
  const last = shared?.deref();
  if (last && last.doubles.length >= size) return last;
  const heap = simdHeap(size) ?? plainHeap(size);
  shared = new WeakRef(heap);
  return heap;
}

function simdHeap(size: number): Heap | undefined {
  if (compiled === null) return undefined;
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(SIMD_BINARY), (c) => c.charCodeAt(0)));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / DOUBLES_PER_PAGE) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { doubles: new Float64Array(memory.buffer), kernels: exports as unknown as Kernels };
  } catch {
    compiled ??= null;
    return undefined;
  }
}

function plainHeap(size: number): Heap {
  const doubles = new Float64Array(size);
  return { doubles, kernels: plainKernels(doubles) };
}

/** Room for n rows or entries. It is an odd multiple of four, which spreads a column over the cache. */
export function padded(n: number): number {
  return 4 * (Math.ceil(n / 4) | 1);
}
