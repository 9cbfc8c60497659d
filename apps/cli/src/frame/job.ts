import { existsSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { SolveOptions } from "@grpda/core";
import type { BarChart } from "../plot/bars.js";
import type { Chart } from "../plot/chart.js";
import { convergenceChart } from "../plot/convergence.js";
import { describeCertificate, type Outcome } from "./certificate.js";
import { secondsLeft, solveInTime, startClock } from "./clock.js";
import { ExitCode, exitCodeOf } from "./exit-code.js";
import type { SolvingFlags } from "./flags.js";
import { Interrupt } from "./interrupt.js";
import { checkOutputs, writeOutput } from "./output-file.js";
import { type Check, describeCheck, ProgressLine } from "./progress.js";
import { note, print, toJson } from "./terminal.js";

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
  private isInterrupted = false;

  constructor(flags: SolvingFlags, files: { inputs: string[]; outputs?: (string | undefined)[] }) {
    this.flags = flags;
    startClock(flags.timeLimit);
    checkOutputs([...(files.outputs ?? []), flags.plot], files.inputs);
  }

  /** The options that the flags ask for, with one that shows the progress. */
  get options(): SolverOptions {
    const { tolerance, timeLimit, maxIterations, method, plot } = this.flags;
    const onProgress = (check: Check): void => {
      if (plot) this.history.push({ ...check });
      // The error falls by about the same factor each second, though it may first rise from the start.
      const left = check.iteration > 0 ? Math.log(check.error / check.threshold) : Number.NaN;
      this.progress.advance(describeCheck(check), left);
    };
    const given = Object.entries({
      tolerance,
      timeLimit: timeLimit && secondsLeft(),
      maxIterations,
      method,
      threads: this.flags.threads ?? availableParallelism(),
      onProgress,
    });
    return Object.fromEntries(given.filter(([, value]) => value !== undefined));
  }

  /** Calls a solver with those options. Ctrl-C makes it return its best answer so far. */
  solve<T>(solver: (options: SolverOptions & Pick<SolveOptions, "signal">) => T): T {
    const { progress } = this;
    const interrupt = new Interrupt();
    // No event can abort it while the solver is busy, so it asks each time that it is read.
    const signal = Object.defineProperty(new AbortController().signal, "aborted", {
      get(): boolean {
        progress.redraw();
        return interrupt.isHeard;
      },
    });
    progress.begin();
    try {
      return solveInTime(() => solver({ ...this.options, signal }));
    } finally {
      this.isInterrupted = interrupt.close();
      progress.clear();
    }
  }

  /** Writes an output. An answer that Ctrl-C cut short replaces no file. */
  async write(path: string, contents: string): Promise<void> {
    if (this.isInterrupted && existsSync(path) && statSync(path).isFile())
      note(`${path} is left as it was, since the run was interrupted.`);
    else await writeOutput(path, contents);
  }

  /** Prints the result, draws the plot and sets the exit code. */
  async finish(outcome: Outcome, { json, lines, charts, chartsAbove = [] }: Report): Promise<void> {
    if (this.flags.json) process.stdout.write(toJson(json));
    else print([...lines, ...describeCertificate(outcome)]);
    process.exitCode = this.isInterrupted ? ExitCode.interrupted : exitCodeOf(outcome.status);
    if (!this.flags.plot) return;
    const { drawCharts } = await import("../plot/chart.js");
    const drawing = drawCharts(charts ?? [...chartsAbove, convergenceChart(this.history, outcome)]);
    await this.write(this.flags.plot, drawing);
  }
}
