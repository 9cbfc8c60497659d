import type { Summary } from "@grpda/core";
import { dot } from "@grpda/linalg/internal";
import { addedWork, NO_WORK } from "../counters.js";
import { type Box, type Program, zeroSolution } from "./program.js";
import { RAY_TOLERANCE } from "./rays.js";
import { type Outcome, type Settings, solveProgram } from "./solve-program.js";
import type { LinearProgramResult } from "./types.js";

export interface Decision extends Outcome {
  readonly crossedBounds?: LinearProgramResult["crossedBounds"];
}

/** Finds a program's status. A ray alone does not make it unbounded: it must be feasible as well. */
export function decide(program: Program, settings: Settings, began: number): Decision {
  const crossedBounds = crossed(program.columns, "column") ?? crossed(program.rows, "row");
  if (crossedBounds) return { ...evidentlyInfeasible(program, settings), crossedBounds };
  const first = solveProgram(program, remaining(settings, began, 0));
  if (first.summary.status !== "unbounded") return first;

  const costless = { ...program, c: new Float64Array(program.c.length) };
  const rest = remaining(settings, began, first.summary.iterations);
  const second = solveProgram(costless, { ...rest, start: zeroSolution(program) });
  const work = addedWork(first.summary, second.summary);
  if (second.summary.status === "optimal") {
    const { primalResidual } = second.summary;
    const summary = { ...first.summary, ...work, primalResidual };
    return { summary, solution: second.solution, ray: first.ray };
  }
  // With no feasible point and no bound on the objective, only the primal residual has a meaning.
  const objective = dot(program.c, second.solution.x) + program.constant;
  const figures = { objective, gap: undefined, dualResidual: Number.NaN };
  return { ...second, summary: { ...second.summary, ...work, ...figures } };
}

function crossed({ lower, upper }: Box, of: "row" | "column"): Decision["crossedBounds"] {
  const index = lower.findIndex((bound, i) => bound > upper[i]);
  return index < 0 ? undefined : { of, index };
}

function evidentlyInfeasible(program: Program, { method }: Settings): Outcome {
  const summary: Summary = {
    status: "infeasible",
    objective: Infinity,
    certificate: "ray",
    gap: undefined,
    primalResidual: Number.NaN,
    dualResidual: Number.NaN,
    error: 0,
    threshold: RAY_TOLERANCE,
    method: method as Summary["method"],
    backend: undefined,
    ...NO_WORK,
    seconds: 0,
  };
  const ray = { claim: "infeasible", direction: zeroSolution(program).y, error: 0 } as const;
  return { summary, solution: zeroSolution(program), ray };
}

/** The settings of a run that goes on from `iterations`, under the limits of the whole call. */
function remaining(settings: Settings, began: number, iterations: number): Settings {
  const { timeLimit, maxIterations = Infinity, onProgress } = settings;
  const elapsed = (): number => (performance.now() - began) / 1000;
  return {
    ...settings,
    maxIterations: maxIterations - iterations,
    timeLimit: timeLimit && Math.max(timeLimit - elapsed(), 0),
    onProgress:
      onProgress &&
      ((check): void =>
        onProgress({ ...check, iteration: iterations + check.iteration, seconds: elapsed() })),
  };
}
