/** Arithmetic on plain arrays, which owes nothing to the library that it helps to judge. */
export type Vector = readonly number[];
export type Rows = readonly Vector[];

export function vector<Entry>(length: number, entry: (i: number) => Entry): Entry[] {
  return Array.from({ length }, (_, i) => entry(i));
}

export function matrix(m: number, n: number, entry: (i: number, j: number) => number): number[][] {
  return vector(m, (i) => vector(n, (j) => entry(i, j)));
}

export function sumOf<Item>(items: readonly Item[], of: (item: Item, i: number) => number): number {
  return items.reduce((sum, item, i) => sum + of(item, i), 0);
}

/** The largest, or 0 if none is positive. */
export function worstOf<Item>(
  items: readonly Item[],
  of: (item: Item, i: number) => number,
): number {
  return items.reduce((worst, item, i) => Math.max(worst, of(item, i)), 0);
}

export const total = (v: Vector): number => sumOf(v, (t) => t);
export const dot = (a: Vector, b: Vector): number => sumOf(a, (t, i) => t * b[i]);
/** Σ|aᵢbᵢ|, which sets the rounding error of `dot`. */
export const dotSize = (a: Vector, b: Vector): number => sumOf(a, (t, i) => Math.abs(t * b[i]));
export const norm1 = (v: Vector): number => sumOf(v, Math.abs);
export const norm2 = (v: Vector): number => Math.sqrt(dot(v, v));
export const times = (v: Vector, factor: number): number[] => v.map((t) => t * factor);
export const minus = (a: Vector, b: Vector): number[] => a.map((t, i) => t - b[i]);
export const plus = (a: Vector, b: Vector, factor = 1): number[] =>
  a.map((t, i) => t + factor * b[i]);
export const apply = (A: Rows, x: Vector): number[] => A.map((row) => dot(row, x));
export const transpose = (A: Rows): number[][] => matrix(A[0].length, A.length, (i, j) => A[j][i]);
export const unitVector = (n: number, j: number): number[] => vector(n, (k) => (k === j ? 1 : 0));
