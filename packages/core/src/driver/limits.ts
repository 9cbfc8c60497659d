import { DEFAULT_MAX_ITERATIONS, type SolveOptions } from "../options.js";
import type { Status, Summary } from "../result.js";

/** The work of a run. */
export type Counters = Pick<Summary, "iterations" | "extraTrials" | "restarts" | "products">;

/**
 * The clock, counters and limits of a piece of work. Limits nest: work counts towards every level
 * above it, and a level must end when one above it must.
 */
export class Limits {
  iterations = 0;
  extraTrials = 0;
  restarts = 0;
  products = 0;
  private readonly began = performance.now();
  private readonly maxIterations: number;
  private readonly timeLimit: number;
  private readonly signal: SolveOptions["signal"];
  private readonly outer: Limits | undefined;
  private reason: Status | undefined;

  constructor(
    options: Pick<SolveOptions, "maxIterations" | "timeLimit" | "signal">,
    outer?: Limits,
  ) {
    this.maxIterations = options.maxIterations ?? DEFAULT_MAX_ITERATIONS;
    this.timeLimit = options.timeLimit ?? Infinity;
    this.signal = options.signal;
    this.outer = outer;
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  count(work: Partial<Counters>): void {
    this.iterations += work.iterations ?? 0;
    this.extraTrials += work.extraTrials ?? 0;
    this.restarts += work.restarts ?? 0;
    this.products += work.products ?? 0;
    this.outer?.count(work);
  }

  /** Ends the work for a reason of the caller's. "stopped" also ends every level above. */
  end(reason: Status): void {
    this.reason = reason;
    if (reason === "stopped") this.outer?.end(reason);
  }

  /**
   * Why the work must end, if it must. The first reason stands.
   *
   * @param underWay Iterations that have not been counted yet.
   */
  ending(underWay: number = 0): Status | undefined {
    this.reason ??= this.outer?.ending(underWay);
    if (this.signal?.aborted) this.reason ??= "stopped";
    if (this.iterations + underWay >= this.maxIterations) this.reason ??= "iteration-limit";
    if (this.timeLimit < Infinity && this.seconds >= this.timeLimit) this.reason ??= "time-limit";
    return this.reason;
  }

  /** Whether the time is up or the signal is aborted. That ends even work between iterations. */
  get isOutOfTime(): boolean {
    return this.seconds >= this.timeLimit || !!this.signal?.aborted || !!this.outer?.isOutOfTime;
  }

  /** What is left of the limits, as the options of a separate run. */
  left(): { maxIterations: number; timeLimit: number | undefined } {
    const { maxIterations = Infinity, timeLimit = Infinity } = this.outer?.left() ?? {};
    const seconds = Math.max(Math.min(this.timeLimit - this.seconds, timeLimit), 0);
    return {
      maxIterations: this.reason
        ? 0
        : Math.min(this.maxIterations - this.iterations, maxIterations),
      timeLimit: seconds < Infinity ? seconds : undefined,
    };
  }

  summary(): Counters & Pick<Summary, "seconds"> {
    const { iterations, extraTrials, restarts, products, seconds } = this;
    return { iterations, extraTrials, restarts, products, seconds };
  }
}
