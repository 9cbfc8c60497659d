import { SIMD_BINARY } from "./binary.generated.js";
import type { Backend, Kernels } from "./kernels.js";
import { plainFilterKernels } from "./plain/correlate.js";
import { plainDenseKernels } from "./plain/dense.js";
import { plainFactorKernels } from "./plain/factors.js";
import { plainLdlKernels } from "./plain/ldl.js";
import { plainRayKernels } from "./plain/rays.js";
import { plainSingleKernels } from "./plain/single.js";
import { plainSlicedKernels } from "./plain/sliced.js";
import { plainSparseKernels } from "./plain/sparse.js";
import { plainSymmetricKernels } from "./plain/symmetric.js";

/** A zeroed memory of fixed size, and the kernels that work in it. It is garbage collected. */
export interface Heap {
  readonly backend: Backend;
  readonly doubles: Float64Array;
  /** The same memory, in halves of doubles. */
  readonly integers: Int32Array;
  readonly kernels: Kernels;
}

export const DOUBLES_PER_PAGE = 8192;

/** Compiled at first use; null where there is no WebAssembly, no SIMD, or a policy forbids it. */
let compiled: WebAssembly.Module | null | undefined;

export function compile(binary: string): WebAssembly.Module | null {
  try {
    const text = atob(binary);
    const bytes = new Uint8Array(text.length);
    // `Uint8Array.from` would take longer than a small solve.
    for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
    return new WebAssembly.Module(bytes);
  } catch {
    return null;
  }
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Heap {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return {
    backend: "simd",
    doubles: new Float64Array(memory.buffer),
    integers: new Int32Array(memory.buffer),
    kernels: exports as unknown as Kernels,
  };
}

/** A WebAssembly heap, or undefined if one cannot be had. */
export function simdHeap(size: number): Heap | undefined {
  if (compiled === undefined) compiled = compile(SIMD_BINARY);
  if (compiled === null) return undefined;
  try {
    const pages = Math.ceil(size / DOUBLES_PER_PAGE);
    return instantiate(compiled, new WebAssembly.Memory({ initial: pages, maximum: pages }));
  } catch {
    // Each memory reserves gigabytes of address space, which can run out or be capped.
    return undefined;
  }
}

export function plainHeap(size: number): Heap {
  const doubles = new Float64Array(size);
  const integers = new Int32Array(doubles.buffer);
  const kernels = {
    ...plainFactorKernels(doubles),
    ...plainLdlKernels(doubles, integers),
    ...plainSymmetricKernels(doubles, integers),
    ...plainSingleKernels(new Float32Array(doubles.buffer)),
    ...plainSlicedKernels(doubles, integers),
    ...plainDenseKernels(doubles, integers),
    ...plainSparseKernels(doubles, integers),
    ...plainFilterKernels(doubles, integers),
    ...plainRayKernels(doubles),
  };
  return { backend: "plain", doubles, integers, kernels };
}
