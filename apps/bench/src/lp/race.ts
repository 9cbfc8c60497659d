import { progress } from "../frame/output.js";
import { median, shiftedGeometricMean, timed } from "../frame/timing.js";
import { type Accuracy, checkAnswer } from "./check.js";
import type { Group, Instance } from "./instances.js";
import { type Answer, type Limits, loadSolver, type SolverName } from "./solvers.js";

/** One solver on one instance. */
export interface LpRun extends Accuracy {
  readonly instance: string;
  readonly group: Group;
  readonly solver: SolverName;
  readonly status: string;
  readonly seconds: number;
  readonly timeLimit: number;
  readonly iterations?: number;
  readonly products?: number;
}

/** The large instances get this many times the time limit. */
export const LARGE_FACTOR = 6;
/** A run shorter than this is made three times, and the median is kept. */
const SHORT_SECONDS = 0.1;

/** Runs the solvers in turn on each instance. */
export async function raceLinearPrograms(
  instances: readonly Instance[],
  names: readonly SolverName[],
  given: Limits,
): Promise<LpRun[]> {
  const solvers = await Promise.all(names.map(loadSolver));
  return instances.flatMap((instance, k) => {
    progress(`[${k + 1}/${instances.length}] ${instance.name}`);
    const { name, group } = instance;
    const model = instance.read();
    const timeLimit = given.timeLimit * (group === "large" ? LARGE_FACTOR : 1);
    return solvers.map((solver, s) => {
      const solve = solver(model);
      const run = (): Answer => solve({ ...given, timeLimit });
      const { value: answer, seconds: first } = timed(run);
      const repeats = first < SHORT_SECONDS ? [timed(run).seconds, timed(run).seconds] : [];
      const { status, iterations, products } = answer;
      return {
        ...{ instance: name, group, solver: names[s], status, timeLimit, iterations, products },
        seconds: median([first, ...repeats]),
        ...checkAnswer(instance, model, answer, given.tolerance),
      };
    });
  });
}

/** Seconds over the instances that have an optimum to find, with a miss charged its time limit. */
export function meanSeconds(runs: readonly LpRun[], shift: number): number {
  const charged = runs
    .filter(({ group }) => group !== "netlib-infeasible" && group !== "format")
    .map(({ verdict, seconds, timeLimit }) => (verdict === "solved" ? seconds : timeLimit));
  return shiftedGeometricMean(charged, shift);
}
