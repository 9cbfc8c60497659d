import type { SolveOptions, Status, Summary } from "@grpda/core";

/** How a series of fits ended, and what they took together. */
export interface Totals {
  /** "optimal" if every fit was certified, and else the reason why one was not. */
  readonly status: Status;
  readonly iterations: number;
  readonly products: number;
  readonly seconds: number;
}

/** One clock and one tally for a series of fits. `timeLimit` covers them all. */
export class Budget {
  private readonly began = performance.now();
  private readonly solver: SolveOptions;
  private status: Status = "optimal";
  private iterations = 0;
  private products = 0;

  constructor(solver: SolveOptions) {
    this.solver = solver;
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  /** Whether a fit ran out of time or was stopped, so that no more should start. */
  get isSpent(): boolean {
    return this.status === "time-limit" || this.status === "stopped";
  }

  /** The options for the next fit. */
  options(): SolveOptions {
    const { solver } = this;
    if (this.status === "stopped") return { ...solver, maxIterations: 0 };
    if (solver.timeLimit === undefined) return solver;
    return { ...solver, timeLimit: Math.max(solver.timeLimit - this.seconds, 0) };
  }

  count<Fit extends Summary>(fit: Fit): Fit {
    this.iterations += fit.iterations;
    this.products += fit.products;
    if (fit.status !== "optimal" && !this.isSpent) this.status = fit.status;
    return fit;
  }

  totals(): Totals {
    const { status, iterations, products, seconds } = this;
    return { status, iterations, products, seconds };
  }
}
