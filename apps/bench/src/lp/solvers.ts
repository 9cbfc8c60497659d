import { linearProgram } from "@grpda/problems";
import type { Highs, ModelData } from "highs";
import { loadHighs, toModelData } from "../frame/highs.js";
import type { UnnamedModel } from "./instances.js";

export interface Limits {
  readonly tolerance: number;
  readonly timeLimit: number;
}

export interface Answer {
  /** "optimal", "infeasible" and "unbounded" are claims. Anything else is giving up. */
  readonly status: string;
  readonly x: Float64Array;
  readonly iterations?: number;
  readonly products?: number;
}

/** Puts a model in the solver's own form. What it returns is timed: from there to the answer. */
export type Solver = (model: UnnamedModel) => (limits: Limits) => Answer;

export const METHODS = ["halpern", "grpda-l", "pda-l"] as const;
export const PEERS = ["highs-pdlp", "highs-hipdlp", "highs-simplex", "highs-ipm"] as const;
export type SolverName = (typeof METHODS)[number] | (typeof PEERS)[number];

export async function loadSolver(name: SolverName): Promise<Solver> {
  const method = METHODS.find((ours) => ours === name);
  if (method)
    return (model) => (limits) => linearProgram(model, { ...limits, method, relax: true });
  const highs = await loadHighs();
  return (model) => {
    const data = toModelData(highs, model);
    return (limits) => solveWithHighs(highs, name.replace("highs-", ""), data, limits);
  };
}

/** HiGHS keeps its own presolve, which is far stronger than ours. */
function solveWithHighs(highs: Highs, solver: string, data: ModelData, limits: Limits): Answer {
  const codes = highs.constants.modelStatus;
  const claims = new Map<number, string>([
    [codes.optimal, "optimal"],
    // Its first-order solvers end so when they converge but miss its absolute tolerances.
    [codes.unknown, "optimal"],
    [codes.infeasible, "infeasible"],
    [codes.unbounded, "unbounded"],
  ]);
  return highs.withModel(data, (instance) => {
    instance.options.set({ output_flag: false, solver, time_limit: limits.timeLimit });
    if (solver.endsWith("pdlp")) instance.options.set({ kkt_tolerance: limits.tolerance });
    if (solver === "ipm") instance.options.set({ run_crossover: "off" });
    try {
      instance.run();
    } catch {
      return { status: "error", x: new Float64Array(data.numCols) };
    }
    const status = claims.get(instance.getModelStatus()) ?? "undecided";
    return { status, x: instance.getSolution().colValue };
  });
}
