import { workspace } from "./workspace.js";

/**
 * The nearest nondecreasing vector to a − factor·w (or to a alone): `out` gets that `"fit"`, or
 * the `"residual"` a − fit. `out` may be `a`.
 */
export type Isotonic = (
  a: Float64Array,
  part: "fit" | "residual",
  out: Float64Array,
  w?: Float64Array,
  factor?: number,
) => void;

/**
 * Pools adjacent violators, in linear time. The level of a pool is kept as an offset from its
 * first entry, so a residual far smaller than the entries keeps its digits.
 */
export function isotonic(): Isotonic {
  const startScratch = workspace();
  const sumScratch = workspace();
  return (a, part, out, w, factor = 1) => {
    const n = a.length;
    const starts = startScratch(n);
    const sums = sumScratch(n);
    let pools = 0;
    for (let i = 0; i < n; i++) {
      let start = i;
      let sum = w ? -factor * w[i] : 0;
      for (; pools > 0; pools--) {
        const previous = starts[pools - 1];
        const count = i + 1 - start;
        const rise = a[start] - a[previous];
        if (rise + sum / count > sums[pools - 1] / (start - previous)) break;
        sum += sums[pools - 1] + count * rise;
        start = previous;
      }
      starts[pools] = start;
      sums[pools++] = sum;
    }

    let level = -Infinity;
    for (let pool = 0, i = 0; pool < pools; pool++) {
      const end = pool + 1 < pools ? starts[pool + 1] : n;
      const first = a[i];
      const offset = sums[pool] / (end - i);
      level = Math.max(level, first + offset);
      for (; i < end; i++) out[i] = part === "fit" ? level : a[i] - first - offset;
    }
  };
}
