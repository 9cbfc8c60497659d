import { type ConvexFunction, l1 } from "@grpda/prox";
import { formatCount, formatRatio, formatSeconds, table } from "../frame/table.js";
import { secondsPerCall } from "../frame/timing.js";
import { randomVector } from "../kernels/matrices.js";

const SIZES = [100, 10_000, 1_000_000];

function proxSeconds(g: ConvexFunction, size: number): number {
  const [v, out] = [randomVector(size, 5), new Float64Array(size)];
  const call = (): void => g.prox(v, 0.5, out);
  // The first calls are compiled as they run.
  secondsPerCall(call);
  return secondsPerCall(call);
}

/** The time of a function's prox, beside the soft threshold as the least that a prox costs. */
export function proxTable(g: ConvexFunction, isQuick: boolean): string {
  const sizes = g.size === undefined ? SIZES.slice(0, isQuick ? 1 : undefined) : [g.size];
  const rows = sizes.map((size) => {
    const [own, threshold] = [proxSeconds(g, size), proxSeconds(l1(), size)];
    return [
      formatCount(size),
      ...[own, threshold].map(formatSeconds),
      formatRatio(own / threshold),
    ];
  });
  return table(["Length", "Its prox", "That of l1", "Ratio"], rows);
}
