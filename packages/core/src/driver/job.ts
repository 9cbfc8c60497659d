import { oneForEach, toVector } from "@grpda/linalg/internal";
import { termsAt } from "../certificate/report.js";
import { type SolveOptions, solverOptions, type WarmSolveOptions } from "../options.js";
import { feasibilityProblem } from "../problem/feasibility-problem.js";
import { type ProblemInput, toSaddle } from "../problem/problem.js";
import type { Saddle } from "../problem/saddle.js";
import type { Result } from "../result.js";
import { Limits } from "./limits.js";
import { Run } from "./run.js";
import { recall, remember } from "./warm-start.js";

/**
 * One call of `solve`: usually a single run. If that finds a ray along which the objective falls,
 * the problem is unbounded only if it is feasible, and a second run decides that.
 */
export class Job {
  private readonly saddle: Saddle;
  private readonly options: SolveOptions;
  private readonly limits: Limits;
  private run: Run;
  /** The result of the first run, once it has found such a ray. */
  private descent: Result | undefined;

  constructor(problem: ProblemInput, given: WarmSolveOptions) {
    const options = solverOptions(given, ["warmStart"]);
    const limits = new Limits(options);
    const saddle = toSaddle(problem);
    const { warmStart } = given;
    const warm = warmStart !== undefined && {
      x0: toVector(warmStart?.x, "warmStart.x", oneForEach("columns", saddle.K)),
      y0: warmStart.y && toVector(warmStart.y, "warmStart.y", oneForEach("rows", saddle.K)),
    };
    this.saddle = saddle;
    this.options = options;
    this.limits = limits;
    this.run = new Run(saddle, { ...warm, ...options }, { limits, memory: recall(warmStart) });
    this.seekFeasiblePoint();
  }

  get isDone(): boolean {
    return this.run.status !== undefined;
  }

  /** One iteration. Returns the run that took it, unless the numbers broke down. */
  advance(): Run | undefined {
    const { run } = this;
    run.advance();
    this.seekFeasiblePoint();
    return run.status === "numerical-error" ? undefined : run;
  }

  stop(): void {
    this.run.stop();
    this.seekFeasiblePoint();
  }

  result(): Result {
    const { run, descent, limits } = this;
    const last = run.result();
    if (!descent) return remember({ ...last, ...limits.summary() }, run.memory());
    const report = termsAt(this.saddle, run.incumbent.point);
    const { x, y, primalResidual } = last;
    const objective = report.terms.reduce((sum, term) => sum + term.value, this.saddle.g.value(x));
    const figures =
      last.status === "optimal"
        ? { ...descent, x, y, primalResidual }
        : { ...last, ...(!last.ray && { objective, gap: undefined }) };
    const factorizations = descent.factorizations + last.factorizations;
    return { ...figures, ...report, ...limits.summary(), factorizations };
  }

  private seekFeasiblePoint(): void {
    if (this.run.status !== "unbounded" || this.descent) return;
    const { tolerance, absoluteTolerance, threads, factorize, polish, stop } = this.options;
    this.descent = this.run.result();
    this.run = new Run(
      feasibilityProblem(this.saddle),
      { tolerance, absoluteTolerance, threads, factorize, polish, stop, maxIterations: Infinity },
      { limits: this.limits },
    );
  }
}
