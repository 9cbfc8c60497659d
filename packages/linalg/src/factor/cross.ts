import type { Block } from "../kernels/block.js";
import { partCount } from "../kernels/runner.js";
import { type Task, tryTask } from "../kernels/threads/task.js";

/** Threads need some milliseconds of work, and enough rows to pay for copying the vectors. */
const LEAST_SHARED_WORK = 2 ** 24;
const LEAST_SHARED_ROWS = 64;
/** Rows that are mirrored together, so that the writes fill lines of the cache. */
const BAND = 16;

/** New rows of a Gram matrix that lies at the start of a block. All sizes count doubles. */
export interface Crossing {
  readonly block: Block;
  readonly stride: number;
  /** Where the vectors lie, and how long each is. */
  readonly vectors: number;
  readonly length: number;
  /** The rows, as multiples of four. */
  readonly from: number;
  readonly to: number;
}

/** Fills the rows, and their columns. The bits do not depend on `threads`. */
export function cross(crossing: Crossing, threads: number): void {
  const { block, stride, vectors, length, from, to } = crossing;
  const work = ((to ** 2 - from ** 2) / 2) * length;
  const isLarge = work >= LEAST_SHARED_WORK && to - from >= LEAST_SHARED_ROWS;
  const shares = threads > 1 && isLarge && block.heap.backend === "simd";
  if (!shares || !tryTask(taskOf(crossing, partCount(work)), threads)) {
    const at = block.address();
    block.heap.kernels.crossRows(at + vectors, length, from, to, at, stride);
  }
  const G = block.doubles(0, stride * to);
  for (let top = from; top < to; top += BAND) {
    const bottom = Math.min(top + BAND, to);
    for (let j = 0; j < bottom; j++) {
      for (let i = Math.max(top, j + 1); i < bottom; i++) G[j * stride + i] = G[i * stride + j];
    }
  }
}

/** The task's memory holds the vectors, then the new rows. Its parts are bands of equal area. */
function taskOf(crossing: Crossing, parts: number): Task {
  const { block, stride, vectors, length, from, to } = crossing;
  const rowZero = to * length - from * to;
  const edge = (p: number): number =>
    4 * Math.round(Math.sqrt(from ** 2 + ((to ** 2 - from ** 2) * p) / parts) / 4);
  return {
    size: rowZero + to * to,
    parts,
    load: (room) => room.set(block.doubles(vectors, to * length)),
    part: (kernels, at, p) => kernels.crossRows(at, length, edge(p), edge(p + 1), at + rowZero, to),
    unload(room): void {
      const G = block.doubles(0, stride * to);
      for (let i = from, row = rowZero + from * to; i < to; i++, row += to) {
        G.set(room.subarray(row, row + i + 1), i * stride);
      }
    },
  };
}
