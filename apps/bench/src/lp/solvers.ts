import type { MpsModel } from "@grpda/io";
import { linearProgram } from "@grpda/problems";
import type { Highs, ModelData } from "highs";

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

/** From a model in memory to the answer. */
export type Solver = (model: MpsModel, limits: Limits) => Answer;

export const METHODS = ["halpern", "grpda-l", "pda-l"] as const;
export const PEERS = ["highs-pdlp", "highs-hipdlp", "highs-simplex", "highs-ipm"] as const;
export type SolverName = (typeof METHODS)[number] | (typeof PEERS)[number];

export async function loadSolver(name: SolverName): Promise<Solver> {
  const method = METHODS.find((ours) => ours === name);
  if (method) {
    // HiGHS is not given the names either.
    return ({ rowNames: _rows, columnNames: _columns, ...model }, limits) =>
      linearProgram(model, { ...limits, method, relax: true });
  }
  const { default: loadHighs } = await import("highs");
  const highs = await loadHighs({ print: () => undefined });
  return (model, limits) => solveWithHighs(highs, name.replace("highs-", ""), model, limits);
}

/** `readMps` lists the entries column by column. */
function toModelData(highs: Highs, model: MpsModel): ModelData {
  const { rows: numRows, columns: numCols, rowIndices, columnIndices, values } = model.A;
  const starts = new Int32Array(numCols + 1);
  for (let k = 0; k < values.length; k++) starts[columnIndices[k] + 1]++;
  for (let j = 0; j < numCols; j++) starts[j + 1] += starts[j];
  const { minimize, maximize } = highs.constants.objectiveSense;
  const entries = { starts, indices: new Int32Array(rowIndices), values: new Float64Array(values) };
  return {
    numRows,
    numCols,
    sense: model.sense === "max" ? maximize : minimize,
    offset: model.constant,
    colCost: model.c,
    colLower: model.lower,
    colUpper: model.upper,
    rowLower: model.rowLower,
    rowUpper: model.rowUpper,
    matrix: { format: "csc", numRows, numCols, ...entries },
  };
}

/** HiGHS keeps its own presolve, which is far stronger than ours. */
function solveWithHighs(highs: Highs, solver: string, model: MpsModel, limits: Limits): Answer {
  const codes = highs.constants.modelStatus;
  const claims = new Map<number, string>([
    [codes.optimal, "optimal"],
    // Its first-order solvers end so when they converge but miss its absolute tolerances.
    [codes.unknown, "optimal"],
    [codes.infeasible, "infeasible"],
    [codes.unbounded, "unbounded"],
  ]);
  return highs.withModel(toModelData(highs, model), (instance) => {
    instance.options.set({ output_flag: false, solver, time_limit: limits.timeLimit });
    if (solver.endsWith("pdlp")) instance.options.set({ kkt_tolerance: limits.tolerance });
    if (solver === "ipm") instance.options.set({ run_crossover: "off" });
    try {
      instance.run();
    } catch {
      return { status: "error", x: new Float64Array(model.c.length) };
    }
    const status = claims.get(instance.getModelStatus()) ?? "undecided";
    return { status, x: instance.getSolution().colValue };
  });
}
