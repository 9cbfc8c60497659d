/**
 * What lies beyond the edge of `a b c d`:
 *
 * - `"reflect"`: `b a | a b c d | d c`
 * - `"mirror"`: `c b | a b c d | c b`
 * - `"nearest"`: `a a | a b c d | d d`
 * - `"periodic"`: `c d | a b c d | a b`
 * - `"zero"`: `0 0 | a b c d | 0 0`
 */
export type Boundary = "reflect" | "mirror" | "nearest" | "periodic" | "zero";

function modulo(i: number, period: number): number {
  return ((i % period) + period) % period;
}

/** The sample of n that stands at place i, or −1 for a zero. */
export const BOUNDARIES: Record<Boundary, (i: number, n: number) => number> = {
  reflect: (i, n) => Math.min(modulo(i, 2 * n), modulo(-1 - i, 2 * n)),
  mirror: (i, n) => (n === 1 ? 0 : Math.min(modulo(i, 2 * n - 2), modulo(-i, 2 * n - 2))),
  nearest: (i, n) => Math.max(0, Math.min(i, n - 1)),
  periodic: modulo,
  zero: (i, n) => (i >= 0 && i < n ? i : -1),
};

/** The sample at each place of a line of n that is padded for a kernel of `taps` entries. */
export function paddedLine(n: number, taps: number, boundary: Boundary): Int32Array {
  const before = (taps - 1) >> 1;
  return Int32Array.from({ length: n + taps - 1 }, (_, p) => BOUNDARIES[boundary](p - before, n));
}
