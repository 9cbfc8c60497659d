import type { StoredOperator } from "@grpda/linalg";
import { print, progress, saveResults } from "../frame/output.js";
import { type CommonFlags, positiveInteger, selected, subcommand } from "../frame/subcommand.js";
import { formatRatio, formatSeconds, table } from "../frame/table.js";
import { median, secondsPerCall, timed } from "../frame/timing.js";
import { adjointTimes, times } from "../instances/matrix.js";
import { norm } from "../instances/measures.js";
import { nameOf, randomMatrix, randomVector, type Size, store } from "./matrices.js";

interface Flags extends CommonFlags {
  readonly threads: number;
}

const SIZES: readonly Size[] = [
  { rows: 100, columns: 100 },
  { rows: 500, columns: 500 },
  { rows: 1000, columns: 2000 },
  { rows: 4000, columns: 8000 },
  { rows: 100_000, columns: 10 },
  { rows: 40, columns: 7000 },
  { rows: 10_000, columns: 30_000, nonzeros: 70_000 },
  { rows: 1000, columns: 2000, nonzeros: 200_000 },
  { rows: 20_000, columns: 50_000, nonzeros: 1_500_000 },
];

/** Enough for the compilers to finish, and for a matrix to reach the workers. */
const WARM_UP_CALLS = 12;
const SECONDS_PER_TURN = 0.03;

type Variant = "plain" | "simd" | "threads" | "onePass";

/** The median seconds of Kx and then Kᵀ(Kx), with the variants taking turns. Each is checked. */
export function timeProducts(
  size: Size,
  threads: number,
  turns: number,
): Partial<Record<Variant, number>> & Record<"plain" | "simd" | "conversion", number> {
  const matrix = randomMatrix(size);
  const x = randomVector(size.columns, 3);
  const expected = adjointTimes(matrix, times(matrix, x));
  const [Kx, KTKx] = [new Float64Array(size.rows), new Float64Array(size.columns)];
  const inTwoPasses = (K: StoredOperator) => (): void => {
    K.apply(x, Kx);
    K.applyAdjoint(Kx, KTKx);
  };
  const { value: K, seconds: conversion } = timed(() => store(matrix));
  if (K.backend !== "simd") throw new Error("WebAssembly SIMD is not available here");
  const variants = Object.entries({
    plain: inTwoPasses(store(matrix, { backend: "plain" })),
    simd: inTwoPasses(K),
    threads: inTwoPasses(store(matrix, { threads })),
    ...(K.applyNormal && { onePass: () => K.applyNormal?.(x, Kx, KTKx) }),
  }).map(([name, work]) => ({ name, work, samples: [] as number[] }));

  for (const { work } of variants) for (let call = 0; call < WARM_UP_CALLS; call++) work();
  for (let turn = 0; turn < turns; turn++) {
    for (const { name, work, samples } of variants) {
      KTKx.fill(0);
      samples.push(secondsPerCall(work, SECONDS_PER_TURN));
      if (norm(KTKx.map((entry, j) => entry - expected[j])) <= 1e-12 * norm(expected)) continue;
      throw new Error(`The ${name} product is wrong on ${nameOf(size)}`);
    }
  }
  const medians = Object.fromEntries(variants.map(({ name, samples }) => [name, median(samples)]));
  return { ...medians, plain: medians.plain, simd: medians.simd, conversion };
}

type Row = ReturnType<typeof timeProducts> & {
  readonly matrix: string;
  readonly threadCount: number;
};

export function kernelsTable(results: readonly Row[]): string {
  const rows = results.map(({ matrix, plain, simd, onePass, threads, conversion }) => [
    matrix,
    formatSeconds(plain),
    ...[simd, onePass, threads].map((seconds) =>
      seconds ? `${formatSeconds(seconds)} (${formatRatio(plain / seconds)})` : "—",
    ),
    formatSeconds(conversion),
  ]);
  const header = ["Plain loop", "SIMD", "Kᵀ(Kx) in one pass", `${results[0].threadCount} threads`];
  return table(["Matrix", ...header, "Conversion"], rows);
}

export const kernels = subcommand("kernels", "time Kx plus Kᵀy: SIMD against a tuned plain loop")
  .option("--threads <count>", "the threads of the threaded column", positiveInteger, 2)
  .action((flags: Flags) => {
    const results = selected(flags.quick ? SIZES.slice(0, 3) : SIZES, nameOf, flags).map((size) => {
      progress(nameOf(size));
      return {
        matrix: nameOf(size),
        threadCount: flags.threads,
        ...timeProducts(size, flags.threads, flags.quick ? 5 : 21),
      };
    });
    saveResults(flags.out, "kernels", results);
    print(kernelsTable(results));
  });
