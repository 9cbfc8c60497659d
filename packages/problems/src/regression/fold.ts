import type { SolveOptions, Summary } from "@grpda/core";
import { InputError, multiply } from "@grpda/linalg";
import { countNonzeros, release } from "@grpda/linalg/internal";
import { gather } from "./gather.js";
import type { Loss } from "./losses.js";
import { Regression } from "./regression.js";
import type { Task, Training } from "./task.js";

/** Some rows held out, and fits to the others, which alone are centred and standardised. */
export class Fold {
  readonly heldOut: number[] = [];
  private readonly kept: number[] = [];
  private readonly task: Task;
  private readonly heldOutLoss: Loss;
  private readonly trainOn: (rows: readonly number[]) => Training;
  private regression: Regression<Training> | undefined;
  private last: SolveOptions = {};

  /** @param trainOn Makes the task of some of the rows. */
  constructor(task: Task, assigned: Int32Array, fold: number, trainOn: Fold["trainOn"]) {
    this.trainOn = trainOn;
    for (const [i, own] of assigned.entries()) (own === fold ? this.heldOut : this.kept).push(i);
    this.task = task;
    this.heldOutLoss = task.target.lossOn(gather(task.y, this.heldOut));
    const { constant } = task.target.lossOn(gather(task.y, this.kept));
    if (task.hasIntercept && !Number.isFinite(constant)) {
      const lack = task.target.classes ? "only one class" : "no count above 0";
      const message = `Without fold ${fold}, y has ${lack}, so there is nothing to fit`;
      throw new InputError("folds", `${message}: each kind of row must be in two folds or more`);
    }
  }

  /** Fits at λ, and returns the mean loss of the rows held out. */
  score(lambda: number, options: SolveOptions): Summary & { meanLoss: number; nonzeros: number } {
    const { task, kept, heldOut } = this;
    const start = this.regression ? {} : this.last;
    this.regression ??= new Regression(this.trainOn(kept));
    // The loss is a sum, so fewer rows call for less of the penalty.
    const share = this.regression.task.X.rows / task.X.rows;
    const model = this.regression.solve(lambda * share, {
      ...options,
      ...start,
    });
    this.last = { x0: model.coefficients, y0: model.dual };
    const level = model.intercept - task.target.offset;
    const eta = gather(multiply(task.X, model.coefficients), heldOut).map((v) => v + level);
    const meanLoss = this.heldOutLoss.f.value(eta) / heldOut.length;
    return { ...model, meanLoss, nonzeros: countNonzeros(model.coefficients) };
  }

  /** Leaves the copy of the rows to another fold. The next fit makes it again, and starts warm. */
  pause(): void {
    this.regression?.release();
    this.regression = undefined;
  }

  /** Hands on the memory, after the last fit. */
  release(): void {
    if (this.regression) release(this.regression.task.X);
    this.pause();
  }
}
