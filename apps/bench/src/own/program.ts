import type { ProgramModel } from "@grpda/io";
import { linearProgram, quadraticProgram } from "@grpda/problems";
import { toConic } from "../duels/quadratic.js";
import { largestViolation, objectiveAt } from "../lp/check.js";
import { loadSolver } from "../lp/solvers.js";
import { DEFAULTS, type Ending, type Entrant, ourEntrants } from "./entrant.js";

/** Us and the peers on a program, with its integers relaxed. Plain loops value the peers' points. */
export async function programEntrants(program: ProgramModel): Promise<Entrant[]> {
  const { rowNames: _rows, columnNames: _columns, Q, ...linear } = program;
  const model = { ...linear, ...(Q && { Q }) };
  const solvedAt = (x: Float64Array): Ending => ({
    status: "optimal",
    objective: objectiveAt(model, x),
    violation: largestViolation(model, x),
  });
  const solver = Q ? quadraticProgram : linearProgram;
  const ours = ourEntrants(DEFAULTS, (options) => solver(model, { ...options, relax: true }));
  if (Q) {
    const clarabel = toConic({ ...linear, Q }).compile();
    const solve: Entrant["solve"] = ({ tolerance, timeLimit }) => {
      const x = clarabel(tolerance, timeLimit);
      return x ? solvedAt(x) : { status: "no optimum found" };
    };
    return [...ours, { name: "Clarabel", solve }];
  }
  const highs = async (name: string, key: "highs-simplex" | "highs-ipm"): Promise<Entrant> => {
    const run = (await loadSolver(key))(linear);
    const solve: Entrant["solve"] = (limits) => {
      const { status, x } = run(limits);
      return status === "optimal" ? solvedAt(x) : { status };
    };
    return { name, solve };
  };
  return [
    ...ours,
    await highs("HiGHS simplex", "highs-simplex"),
    await highs("HiGHS interior point", "highs-ipm"),
  ];
}
