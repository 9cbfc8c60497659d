import { solve } from "@grpda/core";
import { l1, squaredDistance } from "@grpda/prox";
import { print } from "../frame/output.js";
import { formatCount, formatMegabytes, formatSeconds, table } from "../frame/table.js";
import { median } from "../frame/timing.js";
import { isolatedTrials, type Named, peakBytes } from "./isolated.js";
import { nameOf, randomMatrix, randomVector, type Size, store } from "./matrices.js";

export interface Cost {
  readonly entries: number;
  readonly secondsPerIteration: number;
  /** Above that of the idle process. It includes the caller's own copy of the data. */
  readonly peakBytes: number;
}

/** Each family at 200,000, 2 million and 20 million entries. */
const SIZES: readonly Size[] = [
  { rows: 316, columns: 633 },
  { rows: 1000, columns: 2000 },
  { rows: 3162, columns: 6325 },
  ...[1, 10, 100].map((n) => ({ rows: 5000 * n, columns: 10_000 * n, nonzeros: 200_000 * n })),
];

const entriesOf = (size: Size): number => size.nonzeros ?? size.rows * size.columns;

/** Not the wall clock: other programs interrupt a long iteration more often than a short one. */
function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** GRPDA-L on a LASSO, with a λ so small that x has no zeros to skip. */
export function measureCost(size: Size, iterations: number): Cost {
  const idle = peakBytes();
  const K = store(randomMatrix(size));
  const durations: number[] = [];
  let last = processorSeconds();
  const stop = (): boolean => {
    const now = processorSeconds();
    durations.push(now - last);
    last = now;
    return durations.length >= iterations;
  };
  const problem = { K, g: l1(1e-9), f: squaredDistance(randomVector(size.rows, 4)) };
  solve(problem, { method: "grpda-l", tolerance: 0, checkEvery: iterations, stop });
  const secondsPerIteration = median(durations);
  return { entries: entriesOf(size), secondsPerIteration, peakBytes: peakBytes() - idle };
}

export function scalingTable(results: readonly Named<Cost>[]): string {
  const rows = results.map(({ name, entries, secondsPerIteration, peakBytes }) => [
    name,
    formatSeconds(secondsPerIteration),
    `${((1e9 * secondsPerIteration) / entries).toFixed(2)} ns`,
    formatMegabytes(peakBytes),
    `${formatCount(peakBytes / entries)} B`,
  ]);
  return table(
    ["Matrix", "Processor time an iteration", "Per entry", "Peak memory", "Per entry"],
    rows,
  );
}

export const scaling = isolatedTrials<Cost>(
  "scaling",
  "time per iteration and peak memory at 1×, 10× and 100× the nonzeros",
  (quick) =>
    SIZES.filter((size) => !quick || entriesOf(size) <= 2e6).map((size) => ({
      name: nameOf(size),
      run: () => measureCost(size, Math.ceil(4e8 / entriesOf(size))),
    })),
  (results) => print(scalingTable(results)),
);
