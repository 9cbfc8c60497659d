import { type Limits, RAY_TOLERANCE } from "@grpda/core/internal";
import { type Box, type Program, valueAt, zeroSolution } from "./program.js";
import { type Outcome, type Settings, solveProgram } from "./solve-program.js";
import type { LinearProgramResult, ProgramSummary } from "./types.js";

export interface Decision extends Outcome {
  readonly crossedBounds?: LinearProgramResult["crossedBounds"];
}

/** Finds a program's status. A ray alone does not make it unbounded: it must be feasible as well. */
export function decide(program: Program, settings: Settings, limits: Limits): Decision {
  const crossedBounds = crossed(program.columns, "column") ?? crossed(program.rows, "row");
  if (crossedBounds) return { ...evidentlyInfeasible(program, settings, limits), crossedBounds };
  const first = solveProgram(program, settings, limits);
  if (first.summary.status !== "unbounded") return first;

  const costless = { ...program, c: new Float64Array(program.c.length), Q: undefined };
  const afresh = { ...settings, start: zeroSolution(program), memory: undefined };
  const second = solveProgram(costless, afresh, limits);
  const factorizations = first.summary.factorizations + second.summary.factorizations;
  if (second.summary.status === "optimal") {
    const { primalResidual } = second.summary;
    const summary = { ...first.summary, factorizations, primalResidual };
    return { summary, solution: second.solution, ray: first.ray };
  }
  // With no feasible point and no bound on the objective, only the primal residual has a meaning.
  const objective = second.ray ? Infinity : valueAt(program, second.solution.x);
  const figures = { objective, gap: undefined, dualResidual: Number.NaN, factorizations };
  return { ...second, summary: { ...second.summary, ...figures } };
}

function crossed({ lower, upper }: Box, of: "row" | "column"): Decision["crossedBounds"] {
  const index = lower.findIndex((bound, i) => bound > upper[i]);
  return index < 0 ? undefined : { of, index };
}

function evidentlyInfeasible(program: Program, { method }: Settings, limits: Limits): Outcome {
  const summary: ProgramSummary = {
    status: "infeasible",
    objective: Infinity,
    certificate: "ray",
    exact: false,
    gap: undefined,
    primalResidual: Number.NaN,
    dualResidual: Number.NaN,
    error: 0,
    threshold: RAY_TOLERANCE,
    solvedBy: "presolve",
    method: method === undefined || method === "auto" ? "halpern" : method,
    backend: undefined,
    factorizations: 0,
    ...limits.summary(),
  };
  return { summary, solution: zeroSolution(program), ray: zeroSolution(program).y };
}
