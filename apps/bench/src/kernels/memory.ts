import { solve } from "@grpda/core";
import { multiply } from "@grpda/linalg";
import { l1, squaredDistance } from "@grpda/prox";
import { print } from "../frame/output.js";
import { formatCount, formatMegabytes, table } from "../frame/table.js";
import { isolatedTrials, type Named, peakBytes, type Trial } from "./isolated.js";
import { nameOf, randomMatrix, randomVector, type Size, store } from "./matrices.js";

interface Growth {
  /** The peak memory at the end of each quarter of the loop, in bytes. */
  readonly peaks: readonly number[];
}

/** A steady leak that matters adds more than this between the middle of a loop and its end. */
const MOST_GROWTH = 1.25;

export function isFlat({ peaks }: Growth): boolean {
  return peaks[3] <= MOST_GROWTH * peaks[1];
}

/** The loop never yields and never asks for a collection, like a user's. */
function loop(count: number, what: string, prepare: () => () => void): Trial<Growth> {
  function run(): Growth {
    const step = prepare();
    const peaks = [1, 2, 3, 4].map(() => {
      for (let k = 0; k < count / 4; k++) step();
      return peakBytes();
    });
    return { peaks };
  }
  return { name: `${formatCount(count)} ${what}`, run };
}

function solves(count: number): Trial<Growth> {
  return loop(count, "solves", () => {
    const K = randomMatrix({ rows: 12, columns: 4 });
    const b = randomVector(K.rows, 4);
    return () => {
      const { status } = solve({ K, g: l1(0.5), f: squaredDistance(b) });
      if (status !== "optimal") throw new Error(`A solve ended with the status ${status}`);
    };
  });
}

function matrices(count: number, size: Size, threads: number): Trial<Growth> {
  return loop(count, `of ${nameOf(size)}${threads > 1 ? `, ${threads} threads` : ""}`, () => {
    const matrix = randomMatrix(size);
    const x = randomVector(size.columns, 3);
    // With threads, enough products that each matrix reaches the workers.
    const products = threads > 1 ? 24 : 1;
    return () => {
      const K = store(matrix, { threads });
      for (let k = 0; k < products; k++) multiply(K, x);
    };
  });
}

export function memoryTable(results: readonly Named<Growth>[]): string {
  const rows = results.map((result) => [
    result.name,
    ...result.peaks.map(formatMegabytes),
    isFlat(result) ? "flat" : "growing",
  ]);
  return table(["Loop", "Peak at ¼", "½", "¾", "End", "Memory"], rows);
}

export const memory = isolatedTrials<Growth>(
  "memory",
  "check that long loops of solves, and of large matrices made and dropped, leave memory flat",
  (quick) => [
    solves(quick ? 20_000 : 100_000),
    matrices(quick ? 100 : 300, { rows: 1000, columns: 1000 }, 1),
    matrices(quick ? 100 : 300, { rows: 1000, columns: 1000 }, 2),
    matrices(quick ? 100 : 300, { rows: 5000, columns: 10_000, nonzeros: 200_000 }, 2),
  ],
  (results) => {
    print(memoryTable(results));
    if (!results.every(isFlat)) process.exitCode = 1;
  },
);
