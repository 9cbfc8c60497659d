import type { SolveOptions, State } from "@grpda/core";
import {
  type Certifier,
  type DiagonalReflection,
  type Limits,
  type Memory,
  runWith,
  summaryOf,
  typicalEntry,
} from "@grpda/core/internal";
import { absoluteSums, maxAbs, norm, SlicedOperator } from "@grpda/linalg/internal";
import { box } from "@grpda/prox";
import { Centring } from "./centring.js";
import { objectiveOf } from "./objective.js";
import { Optimality } from "./optimality.js";
import {
  type Box,
  boundSizes,
  clamp,
  dropWrongSigns,
  type Program,
  type Solution,
  zeroSolution,
} from "./program.js";
import { rayAlong, suspectedRay } from "./rays.js";
import { Reduction } from "./reduction.js";
import { linearReflection } from "./reflection.js";
import type { ProgramSummary } from "./types.js";

export interface Settings extends Omit<SolveOptions, "x0" | "y0" | "stop"> {
  readonly presolve: boolean;
  readonly start: Solution;
  readonly memory?: Memory;
  readonly stop?: (solution: () => Solution, state: State) => boolean;
}

export interface Outcome {
  /** "unbounded" means only that there is a ray. Whether there is a feasible point is open. */
  readonly summary: ProgramSummary;
  readonly solution: Solution;
  readonly ray: Float64Array | undefined;
  readonly memory?: Memory;
}

/** A check costs up to 25 fused iterations. This spacing weighs that against stopping late. */
function checkInterval(iteration: number): number {
  return Math.max(32, Math.round(Math.sqrt(50 * iteration)));
}

/** Solves a program in one run, or in a few if its origin has to be moved. */
export function solveProgram(program: Program, settings: Settings, limits: Limits): Outcome {
  const centring = new Centring(settings.start.x);
  let outcome = runProgram(program, settings, limits, centring);
  while (outcome.summary.status === "iteration-limit" && !limits.ending()) {
    const x = centring.advance();
    if (!x) break;
    const afresh = { ...settings, start: { ...zeroSolution(program), x }, memory: undefined };
    const next = runProgram(program, afresh, limits, centring);
    const factorizations = outcome.summary.factorizations + next.summary.factorizations;
    // What it learned holds about its own origin only.
    outcome = { ...next, summary: { ...next.summary, factorizations }, memory: undefined };
  }
  return outcome;
}

/** Iterates on the reduced program, and judges every point on the original one. */
function runProgram(
  program: Program,
  settings: Settings,
  limits: Limits,
  centring: Centring,
): Outcome {
  const { centre } = centring;
  const { presolve, start, stop, memory, scaling = true, method = "auto", ...options } = settings;
  const mustStop = (): boolean => limits.isOutOfTime;
  const reduction = new Reduction(program, { presolve, scaling, centre, mustStop });
  const { reduced } = reduction;
  const { rows, columns } = reduced;
  const K = operatorOf(reduced);

  const optimality = new Optimality(program);
  const isCostless = !program.Q && program.c.every((cost) => cost === 0);
  const solution = zeroSolution(program);
  function restore(pair: Solution): Solution {
    reduction.toSolution(pair, solution);
    if (isCostless) solution.y.fill(0);
    dropWrongSigns(solution.y, program.rows);
    return solution;
  }
  const certify: Certifier = (point, tolerances, out) =>
    optimality.judge(restore(point), tolerances, out);

  const { x, y } = reduction.toPair(start);
  const isLinear = !reduced.Q;
  const suspected = suspectedRay(program, reduction);
  const run = runWith(
    { K, g: objectiveOf(reduced), f: box(rows.lower, rows.upper) },
    {
      ...options,
      method: method === "auto" && isLinear ? "halpern" : method,
      maxIterations: Infinity,
      timeLimit: undefined,
      x0: x.map((value, j) => clamp(value, columns.lower[j], columns.upper[j])),
      y0: y,
      scaling: false,
      stop: stop && ((state): boolean => stop(() => restore(state), state)),
    },
    {
      certify,
      findRay: (direction) => {
        const ray = suspected ?? rayAlong(program, reduction, direction);
        return ray?.claim === "infeasible" && optimality.hasMetRows ? undefined : ray;
      },
      givesUp: (iteration) => centring.review(solution.x, iteration, optimality.isOffset),
      checkInterval,
      reflection: isLinear ? reflectionOf(K, reduced) : undefined,
      scale: sizesOf(reduced),
      isInNaturalUnits: scaling,
      mayChangeOver: method === "auto",
      limits,
      memory,
    },
  );
  const result = run.result();
  const isPresolved = result.ray ? suspected !== undefined : reduction.isEmpty;
  const summary = {
    ...summaryOf(result),
    exact:
      result.status === "optimal" && run.incumbent.certificate.isExact && !program.isNearlyConvex,
    ...(isPresolved && { solvedBy: "presolve" as const }),
  };
  return { summary, solution: restore(result), ray: result.ray, memory: run.memory() };
}

/**
 * Without a solution the iterates run off along a ray, and the steps, which follow their moves,
 * never settle. So x and y are kept in boxes this many times the size of the data, where there is
 * always a solution. If the program has none, that solution is so large that it passes as a ray.
 */
const REACH = 1e15;
/** A bound this many times the typical one is taken to be inactive. */
const OUTLYING_BOUND = 1e6;

function reflectionOf(K: SlicedOperator, { c, rows, columns }: Program): DiagonalReflection {
  const reach = REACH * (Math.max(norm(boundSizes(rows)), norm(boundSizes(columns))) || 1);
  const lower = columns.lower.map((bound) => Math.max(bound, -reach));
  const upper = columns.upper.map((bound) => Math.min(bound, reach));
  return linearReflection(K, c, { x: { lower, upper }, y: rows }, REACH * (norm(c) || 1));
}

function operatorOf({ byRows, byColumns }: Program): SlicedOperator {
  const K = new SlicedOperator(byRows, byColumns, "A");
  // Schur's bound.
  K.normBound = Math.sqrt(maxAbs(absoluteSums(byRows)) * maxAbs(absoluteSums(byColumns))) || 1;
  return K;
}

/** The norm of the bounds nearer to 0, without outliers that are likely to be inactive. */
function likelySize(box: Box): number {
  const { lower, upper } = box;
  const sizes = boundSizes(box).map((size, i) =>
    Math.min(size, Math.abs(lower[i]) || size, Math.abs(upper[i]) || size),
  );
  const limit = OUTLYING_BOUND * typicalEntry(sizes);
  return norm(sizes.map((size, i) => (size <= limit || lower[i] > 0 || upper[i] < 0 ? size : 0)));
}

/** ‖b‖ and ‖c‖, as first guesses at ‖x*‖ and ‖y*‖. No certificate rests on them. */
function sizesOf({ c, rows, columns }: Program): { gain: number; x: number; y: number } {
  const x = likelySize(rows) || likelySize(columns) || 1;
  return { gain: 1, x, y: x * clamp((norm(c) || 1) / x, 1e-100, 1e100) };
}
