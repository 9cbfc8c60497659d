import type { SolveOptions, State, Summary } from "@grpda/core";
import { type Certifier, solveWith, summaryOf } from "@grpda/core/internal";
import { BoxedProgram, norm } from "@grpda/linalg/internal";
import { addLinear, box } from "@grpda/prox";
import { Optimality } from "./optimality.js";
import {
  boundSizes,
  clamp,
  dropWrongSigns,
  type Program,
  type Solution,
  zeroSolution,
} from "./program.js";
import { RaySearch } from "./ray-search.js";
import { RAY_TOLERANCE, type Ray } from "./rays.js";
import { Reduction } from "./reduction.js";

export interface Settings extends Omit<SolveOptions, "x0" | "y0" | "stop"> {
  readonly presolve: boolean;
  readonly start: Solution;
  readonly stop?: (solution: Solution, state: State) => boolean;
}

export interface Outcome {
  /** "unbounded" means only that there is a ray. Whether there is a feasible point is open. */
  readonly summary: Summary;
  readonly solution: Solution;
  readonly ray: Ray | undefined;
}

/** A check costs up to 25 fused iterations. This spacing weighs that against stopping late. */
function checkInterval(iteration: number): number {
  return Math.max(32, Math.round(Math.sqrt(50 * iteration)));
}

/** Iterates on the reduced program, and judges every point on the original one. */
export function solveProgram(program: Program, settings: Settings): Outcome {
  const { presolve, start, stop, scaling = true, ...options } = settings;
  const reduction = new Reduction(program, { presolve, scaling });
  const { c, rows, columns } = reduction.reduced;
  const K = toKernels(reduction.reduced);
  if (scaling) K.normBound = 1;

  const optimality = new Optimality(program);
  const search = new RaySearch(program, optimality.units, reduction);
  const isCostless = program.c.every((cost) => cost === 0);
  const solution = zeroSolution(program);
  function restore(pair: Solution): Solution {
    reduction.toSolution(pair, solution);
    if (isCostless) solution.y.fill(0);
    dropWrongSigns(solution.y, program.rows);
    return solution;
  }
  const certify: Certifier = (point, tolerances, out) => {
    optimality.judge(restore(point), tolerances, out);
    search.watch(point);
    if (!search.found) return;
    out.kind = "ray";
    out.claim = search.found.claim;
    out.gap = Number.NaN;
    out.error = search.found.error;
    out.threshold = RAY_TOLERANCE;
  };

  const { x, y } = reduction.toPair(start);
  const result = solveWith(
    { K, g: addLinear(box(columns.lower, columns.upper), c), f: box(rows.lower, rows.upper) },
    {
      beta: firstBeta(reduction.reduced),
      ...options,
      x0: x.map((value, j) => clamp(value, columns.lower[j], columns.upper[j])),
      y0: y,
      scaling: false,
      stop: stop && ((state): boolean => stop(restore(state), state)),
    },
    { certify, checkInterval, reflection: K },
  );
  const ray = result.status === search.found?.claim ? search.found : undefined;
  return { summary: summaryOf(result), solution: restore(result), ray };
}

/**
 * Without a solution the iterates run off along a ray, and the steps, which follow their moves,
 * never settle. So x and y are kept in boxes, this many times the size of the data. In those there
 * is always a solution. If the program has none, it is so far out that it is a ray, up to rounding.
 */
const REACH = 1e15;

function toKernels({ c, byRows, byColumns, rows, columns }: Program): BoxedProgram {
  const reach = REACH * (Math.max(norm(boundSizes(rows)), norm(boundSizes(columns))) || 1);
  const lower = columns.lower.map((bound) => Math.max(bound, -reach));
  const upper = columns.upper.map((bound) => Math.min(bound, reach));
  const dual = { rowLower: rows.lower, rowUpper: rows.upper, dualReach: REACH * (norm(c) || 1) };
  return new BoxedProgram({ c, byRows, byColumns, lower, upper, ...dual }, "A");
}

/** √β = ‖c‖/‖b‖, as a first guess at ‖y*‖/‖x*‖. */
function firstBeta({ c, rows, columns }: Program): number {
  const ratio = (norm(c) || 1) / (norm(boundSizes(rows)) || norm(boundSizes(columns)) || 1);
  return clamp(ratio, 1e-100, 1e100) ** 2;
}
