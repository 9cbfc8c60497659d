import { solve } from "@grpda/core";
import type { Triplets } from "@grpda/linalg";
import { l1, squaredDistance } from "@grpda/prox";
import type { Account, Options } from "../duels/duel.js";
import { creditFor } from "../frame/credit.js";
import { print } from "../frame/output.js";
import { formatCount, formatMegabytes, formatSeconds, table } from "../frame/table.js";
import { timed } from "../frame/timing.js";
import type { Vector } from "../instances/arrays.js";
import { Random } from "../instances/random.js";
import { isolatedTrials, type Named, peakBytes } from "../kernels/isolated.js";
import { ACCURACY } from "./gallery.js";
import { logPrices, TREND_WEIGHT } from "./models/signals.js";

interface Measurement extends Account {
  readonly points: number;
  readonly seconds: number;
  readonly bytes: number;
  readonly gap: number;
}

const TIME_LIMIT = 40;

/** In typed arrays, so that making it does not set the peak of memory. */
function secondDifferences(n: number): Triplets {
  const length = 3 * (n - 2);
  const rowIndices = Int32Array.from({ length }, (_, k) => Math.floor(k / 3));
  const columnIndices = rowIndices.map((i, k) => i + (k % 3));
  const values = Float64Array.from({ length }, (_, k) => (k % 3 === 1 ? -2 : 1));
  return { rows: n - 2, columns: n, rowIndices, columnIndices, values };
}

/** The relative duality gap, by plain loops, with y clipped into the dual's box. */
function relativeGap(b: Vector, x: Float64Array, y: Float64Array): number {
  const dual = (i: number): number => Math.max(-TREND_WEIGHT, Math.min(y[i] ?? 0, TREND_WEIGHT));
  let [objective, gap] = [0, 0];
  for (let j = 0; j < b.length; j++) {
    const bend = j < y.length ? x[j] - 2 * x[j + 1] + x[j + 2] : 0;
    const pull = dual(j) - 2 * dual(j - 1) + dual(j - 2);
    objective += (x[j] - b[j]) ** 2 / 2 + TREND_WEIGHT * Math.abs(bend);
    gap += (x[j] - b[j] + pull) ** 2 / 2 + TREND_WEIGHT * Math.abs(bend) - dual(j) * bend;
  }
  return gap / objective;
}

function measure(points: number, options: Options): Measurement {
  const filter = (b: Vector, K: Triplets) =>
    solve({ g: squaredDistance(b), K, f: l1(TREND_WEIGHT) }, { ...options, timeLimit: TIME_LIMIT });
  // A smaller solve first, so that compiling is not timed.
  filter(logPrices(500, new Random(2)), secondDifferences(500));
  const [b, K] = [logPrices(points, new Random(1)), secondDifferences(points)];
  const before = peakBytes();
  const { value, seconds } = timed(() => filter(b, K));
  const bytes = peakBytes() - before;
  const { x, y, ...account } = value;
  const { status, method, iterations, solvedBy }: Account = account;
  return {
    status,
    method,
    iterations,
    solvedBy,
    points,
    seconds,
    bytes,
    gap: relativeGap(b, x, y),
  };
}

const isWrong = ({ status, gap }: Measurement): boolean =>
  status === "optimal" && !(gap <= ACCURACY);

export function trendTable(results: readonly Named<Measurement>[]): string {
  const rows = results.map((one) => [
    one.name,
    isWrong(one) ? "WRONG" : one.status === "optimal" ? creditFor(one) : one.status,
    formatCount(one.iterations),
    one.gap.toExponential(0),
    formatSeconds(one.seconds),
    formatSeconds(one.seconds / one.points),
    formatMegabytes(one.bytes),
    `${formatCount(one.bytes / one.points)} B`,
  ]);
  const header = ["Signal", "Solved by", "Iterations", "Gap", "Time", "Per point"];
  return table([...header, "Added memory", "Per point"], rows);
}

export const trend = isolatedTrials(
  "trend",
  "how the time and memory of trend filtering grow",
  (quick) =>
    (quick ? [2000] : [2000, 20_000, 200_000]).flatMap((points) => [
      { name: `${points} points`, run: () => measure(points, {}) },
      { name: `${points} points, no polishing`, run: () => measure(points, { polish: false }) },
    ]),
  (results) => {
    print(trendTable(results));
    if (results.some(isWrong)) process.exitCode = 1;
  },
);
