import type { FactorKernels } from "./factor-kernels.js";
import type { LdlKernels, SymmetricKernels } from "./ldl-kernels.js";
import type { RayKernels } from "./ray-kernels.js";

/** Where products run: in WebAssembly SIMD, or in the TypeScript that stands in for it. */
export type Backend = "simd" | "plain";

// Kernels work inside one heap. Arrays are passed as addresses, which count doubles from its start.

/** A dense matrix A is stored row by row. Its `stride` is even, and rows and x are padded with zeros. */
export interface DenseKernels {
  /** out ← Ax */
  dotRows(A: number, rows: number, stride: number, x: number, out: number): void;
  /** out ← Ax, for an x that is zero but for `count` pairs. `pairs` has their offsets in bytes. */
  dotRowsAtPairs(
    A: number,
    rows: number,
    stride: number,
    x: number,
    pairs: number,
    count: number,
    out: number,
  ): void;
  /** out ← Aᵀy, skipping the zeros of y. */
  combineRows(A: number, rows: number, stride: number, y: number, out: number): void;
  /** Ax ← Ax and out ← Aᵀ(Ax), in one pass over A. */
  dotThenCombineRows(
    A: number,
    rows: number,
    stride: number,
    x: number,
    Ax: number,
    out: number,
  ): void;
}

/** How many entries past its last a sparse product may read. Their indices must be in range. */
export const SPARSE_OVERRUN = 4;

/** A sparse matrix A is stored as compressed rows, with 32-bit `starts` and `indices`. */
export interface SparseKernels {
  /** out ← Ax */
  dotSparseRows(
    starts: number,
    indices: number,
    values: number,
    rows: number,
    x: number,
    out: number,
  ): void;
  /** Replaces each row number i in a list of doubles by (Ax)ᵢ. */
  dotListedRows(
    starts: number,
    indices: number,
    values: number,
    count: number,
    x: number,
    list: number,
  ): void;
  /** out ← Aᵀy, skipping the zeros of y. */
  combineSparseRows(
    starts: number,
    indices: number,
    values: number,
    rows: number,
    columns: number,
    y: number,
    out: number,
  ): void;
  /**
   * Adds Aᵀw to `sums`, and the packed lower triangle of Aᵀdiag(w)A from row `first` on to G, for 1
   * or an even `count` of weights w. Those vary fastest in all three. The entries begin at `indices` and `values`.
   */
  crossSparseRows(
    starts: number,
    indices: number,
    values: number,
    rows: number,
    weights: number,
    count: number,
    first: number,
    sums: number,
    G: number,
  ): void;
}

/** `correlate` works on this many entries at a time. */
export const CORRELATION_GRAIN = 12;

export interface FilterKernels {
  /**
   * signal[i] ← Σₜ weightₜ·signal[i + offsetₜ], for a `length` that is a multiple of the grain.
   * A tap takes two doubles: its weight, then its offset as a 32-bit integer that is at least 0.
   */
  correlate(signal: number, length: number, taps: number, count: number): void;
}

/**
 * A sliced matrix is a run of slices, each `widths[s]` groups of four entries, padded with zeros.
 * Each of the first `longLines` slices is one line. Each of the others is four lines side by side.
 * `offsets` say where the entries' partners lie in x, in bytes.
 */
export interface SlicedKernels {
  /** out ← Ax, or |A|x. */
  dotSlices(
    widths: number,
    offsets: number,
    values: number,
    longLines: number,
    slices: number,
    x: number,
    out: number,
    dropsSigns: boolean,
  ): void;
  /**
   * One side of a reflected Halpern step, on the vectors of `SLOTS`, each of an even `length`:
   * image ← clamp(current − step·(cost + product), lower, upper), reflected ← 2·image − current,
   * and current ← anchor + weight·(reflected − anchor). Each entry's step is `step` times its stepScale.
   */
  reflectPrimal(vectors: number, length: number, step: number, weight: number): void;
  /**
   * The same with image ← v − clamp(v, step·lower, step·upper), kept within ±bound,
   * for v = current + step·product.
   */
  reflectDual(vectors: number, length: number, step: number, weight: number, bound: number): void;
}

/** The order in which the vectors of one side of a reflected step lie in memory. */
export const SLOTS = {
  product: 0,
  current: 1,
  image: 2,
  reflected: 3,
  anchor: 4,
  lower: 5,
  upper: 6,
  stepScale: 7,
  cost: 8,
} as const;

/** Like `dotRows` and `combineRows`, with A and the vectors in single precision. `stride` counts doubles. */
export interface SingleKernels {
  /** `rows` is a multiple of four. */
  dotSingleRows(A: number, rows: number, stride: number, x: number, out: number): void;
  combineSingleRows(A: number, rows: number, stride: number, y: number, out: number): void;
}

export type Kernels = FactorKernels &
  LdlKernels &
  SymmetricKernels &
  SingleKernels &
  SlicedKernels &
  DenseKernels &
  SparseKernels &
  FilterKernels &
  RayKernels;
