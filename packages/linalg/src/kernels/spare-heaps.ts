// The first touch of a page costs far more than filling it: up to 40 times, in a virtual machine.
// So the heaps of released blocks wait here, within a fixed budget, for the next large block.
import type { Heap } from "./heap.js";

/** In doubles: 64 MiB. */
const BUDGET = 2 ** 23;

/** The oldest first. */
const spares: Heap[] = [];

export function keepSpare(heap: Heap): void {
  if (heap.doubles.length > BUDGET) return;
  spares.push(heap);
  while (spares.reduce((total, { doubles }) => total + doubles.length, 0) > BUDGET) spares.shift();
}

/** A spare heap with `size` zeros at its start. It is at most twice as large, as it may live long. */
export function takeSpare(size: number): Heap | undefined {
  const k = spares.findLastIndex(
    ({ doubles }) => doubles.length >= size && doubles.length <= 2 * size,
  );
  if (k < 0) return undefined;
  const [heap] = spares.splice(k, 1);
  heap.doubles.fill(0, 0, size);
  return heap;
}
