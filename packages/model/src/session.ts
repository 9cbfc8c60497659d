import type { SolveOptions, Summary, WarmSolveOptions } from "@grpda/core";
import { RAY_TOLERANCE, solverOptions } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { checkChoice } from "@grpda/linalg/internal";
import { Compiled, type Numbers, type Objective } from "./compile/compiled.js";
import type { Constraint } from "./language/constraint.js";
import { type ModelResult, resultOf } from "./result.js";
import { Bounds, noMultipliers } from "./solvers/bounds.js";
import { GeneralRoute } from "./solvers/general.js";
import { programRoute } from "./solvers/program.js";
import type { Outcome, Route } from "./solvers/route.js";

/** The options of `solve`, less those that speak of its x and y. */
export interface ModelOptions extends Omit<SolveOptions, "x0" | "y0" | "average" | "stop"> {
  /** Whether to start from this model's last answer. By default it does if the model has parameters. */
  readonly warmStart?: boolean;
}

export interface ModelAsyncOptions extends ModelOptions {
  /** Aborting it ends the run with the status "stopped" and the answer so far. */
  readonly signal?: AbortSignal;
}

/** One solve, ready to run. */
interface Attempt {
  readonly numbers: Numbers;
  readonly bounds: Bounds;
  readonly options: WarmSolveOptions;
  /** Present if the model needs no solver. */
  readonly evident: Outcome | undefined;
  finish(outcome: Outcome): ModelResult;
}

/** A model between its solves: its compiled form, and its last answer. */
export class Session {
  private readonly objective: Objective;
  private readonly constraints: readonly Constraint[];
  private compiled: Compiled | undefined;
  private best: Route | undefined;
  private general: GeneralRoute | undefined;
  private last: { readonly layout: string; readonly result: Outcome["summary"] } | undefined;

  constructor(objective: Objective, constraints: readonly Constraint[]) {
    this.objective = objective;
    this.constraints = constraints;
  }

  isOf(sign: number, constraints: readonly Constraint[]): boolean {
    const own = this.constraints;
    return (
      sign === this.objective.sign &&
      constraints.length === own.length &&
      constraints.every((each, k) => each === own[k])
    );
  }

  solve(options: ModelOptions): ModelResult {
    const [route, attempt] = this.prepare(options, (compiled) => {
      this.best ??= programRoute(compiled) ?? this.generalRoute(compiled);
      return this.best;
    });
    return attempt.finish(
      attempt.evident ?? route.solve(attempt.numbers, attempt.bounds, attempt.options),
    );
  }

  /** Only `solve` can pause, so it takes programs too. */
  async solveAsync(options: ModelAsyncOptions): Promise<ModelResult> {
    const [route, attempt] = this.prepare(options, (compiled) => this.generalRoute(compiled));
    return attempt.finish(
      attempt.evident ?? (await route.solveAsync(attempt.numbers, attempt.bounds, attempt.options)),
    );
  }

  private generalRoute(compiled: Compiled): GeneralRoute {
    this.general ??= new GeneralRoute(compiled);
    return this.general;
  }

  private prepare<R extends Route>(
    given: ModelOptions,
    routeOf: (compiled: Compiled) => R,
  ): [R, Attempt] {
    const began = performance.now();
    const elapsed = (): number => (performance.now() - began) / 1000;
    const options = checkedOptions(given);
    const known = [this.best, this.general];
    if (!this.compiled?.isCurrent()) {
      this.best = this.general = undefined;
      this.compiled = new Compiled(this.objective, this.constraints);
    }
    const { compiled, last } = this;
    const route = routeOf(compiled);
    const numbers = compiled.numbers();
    const bounds = new Bounds(compiled, route.boundBlocks, numbers);
    const compileSeconds = known.includes(route) ? 0 : elapsed();

    const { sign } = this.objective;
    const { onProgress, timeLimit } = options;
    const isWarm =
      (given.warmStart ?? numbers.constants.parameters.size > 0) && last?.layout === route.layout;
    const settings = {
      ...options,
      ...(isWarm && { warmStart: last.result }),
      timeLimit: timeLimit && Math.max(timeLimit - elapsed(), 0),
      onProgress:
        onProgress &&
        ((check): void => onProgress({ ...check, objective: sign * check.objective })),
    } satisfies WarmSolveOptions;
    const finish = (outcome: Outcome): ModelResult => {
      // A point that ran off along a ray is no place to start from.
      if (!["infeasible", "unbounded", "numerical-error"].includes(outcome.summary.status)) {
        this.last = { layout: route.layout, result: outcome.summary };
      }
      return resultOf(compiled, numbers, outcome, {
        solver: route.solver,
        seconds: elapsed(),
        compileSeconds,
      });
    };
    return [
      route,
      {
        numbers,
        bounds,
        options: settings,
        evident: evidentConflict(compiled, numbers, bounds),
        finish,
      },
    ];
  }
}

function checkedOptions(options: ModelOptions): SolveOptions {
  const checked = solverOptions(options, ["warmStart"]);
  checkChoice(options.warmStart, "warmStart", [true, false]);
  const misplaced = ["x0", "y0", "average", "stop"].find((name) => name in checked);
  if (misplaced)
    throw new InputError(
      misplaced,
      `${misplaced} is an option of solve, and a model does not take it`,
    );
  return checked;
}

/** Bounds that cross, or an empty set, are a proof by themselves. */
function evidentConflict(
  compiled: Compiled,
  { impossible }: Numbers,
  bounds: Bounds,
): Outcome | undefined {
  if (!impossible && bounds.crossed < 0) return undefined;
  const multipliers = noMultipliers(compiled);
  if (impossible) multipliers.rows[impossible.start] = 1;
  // Unequal, so that they do not cancel where one row gives both bounds.
  else for (const force of [2, -1]) bounds.assign(bounds.crossed, force, multipliers);
  const x = bounds.lower.map((lower, j) => Math.min(Math.max(0, lower), bounds.upper[j]));
  const summary: Summary = {
    ...{ status: "infeasible", objective: Infinity, certificate: "ray", solvedBy: "presolve" },
    ...{
      gap: undefined,
      primalResidual: Number.NaN,
      dualResidual: Number.NaN,
      error: 0,
      threshold: RAY_TOLERANCE,
    },
    ...{
      method: "grpda-l",
      backend: undefined,
      iterations: 0,
      extraTrials: 0,
      restarts: 0,
      products: 0,
      seconds: 0,
    },
  };
  return { summary: { ...summary, x }, objective: Infinity, x, multipliers };
}
