// The first touch of a page costs far more than filling it: up to 40 times, in a virtual machine.
// So the heaps of released blocks wait here a while, within a budget, for the next large block.
import type { Heap } from "./heap.js";
import { whenIdle } from "./idle.js";

/** In doubles: 128 MiB. */
const BUDGET = 2 ** 24;
const IDLE_MILLISECONDS = 30_000;

/** The oldest first. */
const spares: Heap[] = [];
let noteUse: (() => void) | undefined;

export function keepSpare(heap: Heap): void {
  if (heap.doubles.length > BUDGET) return;
  spares.push(heap);
  while (spares.reduce((total, { doubles }) => total + doubles.length, 0) > BUDGET) spares.shift();
  noteUse ??= whenIdle(IDLE_MILLISECONDS, dropSpares);
  noteUse();
}

function dropSpares(): void {
  spares.length = 0;
  noteUse = undefined;
}

/** A spare heap with zeros from `start` up to `size`. It is at most twice as large, as it may live long. */
export function takeSpare(size: number, start: number = 0): Heap | undefined {
  const fitting = spares.filter(
    ({ doubles }) => doubles.length >= size && doubles.length <= 2 * size,
  );
  if (fitting.length === 0) return undefined;
  const heap = fitting.reduce((best, next) =>
    next.doubles.length <= best.doubles.length ? next : best,
  );
  spares.splice(spares.indexOf(heap), 1);
  heap.doubles.fill(0, start, size);
  return heap;
}
