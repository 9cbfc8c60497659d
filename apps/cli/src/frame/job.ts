import type { SolveOptions } from "@grpda/core";
import type { BarChart } from "../plot/bars.js";
import type { Chart } from "../plot/chart.js";
import { convergenceChart } from "../plot/convergence.js";
import { describeCertificate, type Outcome } from "./certificate.js";
import { secondsLeft, startClock } from "./clock.js";
import { exitCodeOf } from "./exit-code.js";
import type { SolvingFlags } from "./flags.js";
import { checkOutputs, writeOutput } from "./output-file.js";
import { type Check, describeCheck, ProgressLine } from "./progress.js";
import { print, toJson } from "./terminal.js";

/** The method is whatever the user typed: the solver checks it, and lists those that it knows. */
export interface SolverOptions
  extends Pick<SolveOptions, "tolerance" | "timeLimit" | "maxIterations" | "method" | "threads"> {
  onProgress?: (check: Check) => void;
}

export interface Report {
  /** What --json prints. */
  json: object;
  /** What a person reads, above the certificate. */
  lines: string[];
  /** What --plot draws in place of the convergence. */
  charts?: (Chart | BarChart)[];
  /** What --plot draws above the convergence. */
  chartsAbove?: (Chart | BarChart)[];
}

/**
 * One run of a solving command, from its flags to its exit code.
 *
 * @example
 * const job = new Job(flags, { inputs: [file] });
 * const K = await readInput(file, readMatrixMarket);
 * const result = job.solve((options) => matrixGame(K, options));
 * await job.finish(result, { json: result, lines: [`Value: ${result.value}`] });
 */
export class Job {
  readonly progress = new ProgressLine();
  private readonly history: Check[] = [];
  private readonly flags: SolvingFlags;

  constructor(flags: SolvingFlags, files: { inputs: string[]; outputs?: (string | undefined)[] }) {
    this.flags = flags;
    startClock(flags.timeLimit);
    checkOutputs([...(files.outputs ?? []), flags.plot], files.inputs);
  }

  /** Calls a solver with the options that the flags ask for, showing its progress. */
  solve<T>(solver: (options: SolverOptions) => T): T {
    const { tolerance, timeLimit, maxIterations, method, threads, plot } = this.flags;
    const onProgress = (check: Check): void => {
      if (plot) this.history.push({ ...check });
      this.progress.show(describeCheck(check));
    };
    const given = Object.entries({
      tolerance,
      timeLimit: timeLimit && secondsLeft(),
      maxIterations,
      method,
      threads,
      onProgress,
    });
    try {
      return solver(Object.fromEntries(given.filter(([, value]) => value !== undefined)));
    } finally {
      this.progress.clear();
    }
  }

  /** Prints the result, draws the plot and sets the exit code. */
  async finish(outcome: Outcome, { json, lines, charts, chartsAbove = [] }: Report): Promise<void> {
    if (this.flags.json) process.stdout.write(toJson(json));
    else print([...lines, ...describeCertificate(outcome)]);
    process.exitCode = exitCodeOf(outcome.status);
    if (!this.flags.plot) return;
    const { drawCharts } = await import("../plot/chart.js");
    const drawing = drawCharts(charts ?? [...chartsAbove, convergenceChart(this.history, outcome)]);
    await writeOutput(this.flags.plot, drawing);
  }
}
