import type { Extensions } from "./driver/extensions.js";
import { Job } from "./driver/job.js";
import { Run } from "./driver/run.js";
import { type SolveOptions, solverOptions, type WarmSolveOptions } from "./options.js";
import { clonePair } from "./problem/point.js";
import { type ProblemInput, toSaddle } from "./problem/problem.js";
import type { Result, State } from "./result.js";

/**
 * Solves min g(x) + f(Kx).
 *
 * @example
 * const { x, status } = solve({ K: [[1, 0], [0, 1]], g: l1(1), f: squaredDistance([3, 0.5]) });
 */
export function solve(problem: ProblemInput, options: WarmSolveOptions = {}): Result {
  const job = new Job(problem, options);
  while (!job.isDone) job.advance();
  return job.result();
}

/** One run, with a family's own certificate or polishing. */
export function runWith(problem: ProblemInput, options: SolveOptions, extensions: Extensions): Run {
  const checked = solverOptions(options);
  const run = new Run(toSaddle(problem, extensions.scale !== undefined), checked, extensions);
  while (!run.status) run.advance();
  return run;
}

export function solveWith(
  problem: ProblemInput,
  options: SolveOptions,
  extensions: Extensions,
): Result {
  return runWith(problem, options, extensions).result();
}

/** Yields the state after each iteration, in vectors that the caller owns, and returns the result. */
export function iterate(
  problem: ProblemInput,
  options: WarmSolveOptions = {},
): Generator<State, Result, void> {
  // Made outside the generator, so that bad input throws at the call.
  return statesOf(new Job(problem, options));
}

function* statesOf(job: Job): Generator<State, Result, void> {
  while (!job.isDone) {
    const state = job.advance()?.state();
    if (state) yield ownCopy(state);
  }
  return job.result();
}

function ownCopy(state: State): State {
  const { Kx, KTy, average } = state;
  const vectors = { ...clonePair(state), Kx: Kx.slice(), KTy: KTy.slice() };
  return { ...state, ...vectors, average: average && clonePair(average) };
}

export interface SolveAsyncOptions extends WarmSolveOptions {
  /** Aborting it ends the run with the status "stopped" and the answer so far. */
  readonly signal?: AbortSignal;
}

/** Milliseconds of work between turns of the event loop: about a frame. */
const TIME_SLICE = 12;

/** `solve`, giving the event loop its turns. */
export async function solveAsync(
  problem: ProblemInput,
  options: SolveAsyncOptions = {},
): Promise<Result> {
  const job = new Job(problem, options);
  let sliceEnds = performance.now() + TIME_SLICE;
  while (!job.isDone) {
    if (options.signal?.aborted) job.stop();
    else job.advance();
    if (performance.now() < sliceEnds) continue;
    await new Promise((resolve) => setTimeout(resolve));
    sliceEnds = performance.now() + TIME_SLICE;
  }
  return job.result();
}
