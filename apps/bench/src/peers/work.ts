import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { SolveOptions, Summary } from "@grpda/core";
import { type Credit, creditFor } from "../frame/credit.js";
import { timed } from "../frame/timing.js";
import { type Contender, type Field, Missing, type Rules, type Setting } from "./race.js";
import type { Rivals } from "./rivals/rivals.js";

/** What a race is set up from. */
export interface Context {
  /** The folder of the public data sets. */
  readonly data: string;
  /** How many threads each side may use. */
  readonly threads: number;
  readonly rivals: Rivals;
}

export interface Race {
  readonly name: string;
  /** Whether `--quick` runs it. */
  readonly isQuick?: boolean;
  /** Multiplies the time limit, for a problem much larger than the others of its kind. */
  readonly timeFactor?: number;
  setUp(context: Context): Field | Promise<Field>;
  /** A generated problem of the same kind, which runs if the data of this one are not there. */
  readonly standIn?: Race;
}

/** A kind of work, with the ratios that we hold ourselves to. */
export interface Work {
  readonly name: string;
  readonly title: string;
  readonly atLeast: number;
  readonly aim: number;
  readonly rules?: Partial<Rules>;
  /** If given, the races count as one, by the geometric mean of times shifted by these seconds. */
  readonly shift?: number;
  readonly races: readonly Race[];
}

export function readData({ data }: Context, name: string): Uint8Array {
  const path = join(data, name);
  if (existsSync(path)) return readFileSync(path);
  throw new Missing(
    `${name} is not in ${data}: run \`pnpm bench data\`, or name their folder with --data`,
  );
}

/**
 * The library, with its default options and, if there are threads to use, with those too. It is
 * never tuned, and an answer counts only if it is certified.
 */
export function ours<Result extends Pick<Summary, "status"> & Partial<Credit>>(
  threads: number,
  solve: (options: Pick<SolveOptions, "timeLimit" | "threads">) => Result,
  answerOf: (result: Result) => Float64Array,
): Contender[] {
  const contender = (name: string, options: Pick<SolveOptions, "threads">): Contender => {
    const run: Setting["run"] = (timeLimit) => {
      const { value, seconds } = timed(() => solve({ ...options, timeLimit }));
      if (value.status !== "optimal") return undefined;
      return { seconds, answer: answerOf(value), solvedBy: creditFor(value) };
    };
    return { name, role: "ours", settings: [{ label: "defaults", run }] };
  };
  const threaded = threads > 1 ? [contender(`grpda on ${threads} threads`, { threads })] : [];
  return [contender("grpda", {}), ...threaded];
}

/** Vectors end to end. */
export function joined(...vectors: Float64Array[]): Float64Array {
  const all = new Float64Array(vectors.reduce((total, { length }) => total + length, 0));
  let start = 0;
  for (const vector of vectors) {
    all.set(vector, start);
    start += vector.length;
  }
  return all;
}

/** `count` values from `first`, each `factor` times the last. */
export function ladder(first: number, factor: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => Number((first * factor ** k).toPrecision(2)));
}
