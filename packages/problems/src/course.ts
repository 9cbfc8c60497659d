import type { MethodName, Progress, Result, SolveOptions, Status, Summary } from "@grpda/core";
import { DEFAULT_MAX_ITERATIONS } from "@grpda/core/internal";
import { addedWork, type Counters, NO_WORK } from "./counters.js";

export type CourseSummary = Counters & Pick<Summary, "method" | "seconds">;

/** The clock, counts and limits of a solve that is made of several runs. */
export class Course {
  /** The work of the runs that have ended. */
  counts: Counters = NO_WORK;
  private readonly began = performance.now();
  private readonly maxIterations: number;
  private readonly timeLimit: number | undefined;
  private method: MethodName;
  private reason: Status | undefined;

  constructor({
    method = "auto",
    maxIterations = DEFAULT_MAX_ITERATIONS,
    timeLimit,
  }: SolveOptions) {
    this.method = method === "auto" ? "grpda-l" : method;
    this.maxIterations = maxIterations;
    this.timeLimit = timeLimit;
  }

  count(run: Counters & Partial<Pick<Result, "method">>): void {
    this.counts = addedWork(this.counts, run);
    this.method = run.method ?? this.method;
  }

  /** Ends the solve, whatever else would have. */
  end(reason: Status): void {
    this.reason = reason;
  }

  /** Why the solve must end, if it must. */
  ending(iterationsUnderWay: number = 0): Status | undefined {
    const { counts, maxIterations, timeLimit } = this;
    if (counts.iterations + iterationsUnderWay >= maxIterations) this.reason ??= "iteration-limit";
    if (timeLimit !== undefined && this.seconds >= timeLimit) this.reason ??= "time-limit";
    return this.reason;
  }

  /** The limits that are left for the next run. */
  limits(): Pick<SolveOptions, "maxIterations" | "timeLimit"> {
    const { counts, maxIterations, timeLimit } = this;
    return {
      maxIterations: maxIterations - counts.iterations,
      timeLimit: timeLimit && Math.max(timeLimit - this.seconds, 0),
    };
  }

  progress(
    figures: Omit<Progress, "iteration" | "seconds">,
    iterationsUnderWay: number = 0,
  ): Progress {
    const { objective, gap, error, threshold } = figures;
    const iteration = this.counts.iterations + iterationsUnderWay;
    return { iteration, seconds: this.seconds, objective, gap, error, threshold };
  }

  summary(): CourseSummary {
    return { method: this.method, ...this.counts, seconds: this.seconds };
  }

  private get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }
}
