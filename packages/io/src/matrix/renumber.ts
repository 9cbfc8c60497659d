/** From here on, a mostly empty range of rows or columns costs a solver more than the entries do. */
export const MANY_INDICES = 2 ** 17;

/** The indices that are marked with a 1. */
export function markedIndices(marks: Uint8Array): Int32Array {
  const marked: number[] = [];
  for (let k = marks.indexOf(1); k >= 0; k = marks.indexOf(1, k + 1)) marked.push(k);
  return Int32Array.from(marked);
}

/** A function from an index below `count` to its place among `kept`, or −1. */
export function placeFinder(kept: Int32Array, count: number): (index: number) => number {
  // Counted from 1, so that the pages of indices that are not kept are never touched.
  const places = new Int32Array(count);
  for (const [place, index] of kept.entries()) places[index] = place + 1;
  return (index) => places[index] - 1;
}
