import { InputError } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import type { Extensions } from "./driver/extensions.js";
import { Run } from "./driver/run.js";
import { type SolveOptions, solverOptions } from "./options.js";
import { clonePair } from "./problem/point.js";
import type { Problem } from "./problem/problem.js";
import type { Result, State } from "./result.js";

/**
 * Solves min g(x) + f(Kx).
 *
 * @example
 * const { x, status } = solve({ K: [[1, 0], [0, 1]], g: l1(1), f: squaredDistance([3, 0.5]) });
 */
export function solve(problem: Problem, options: SolveOptions = {}): Result {
  return solveWith(problem, options, {});
}

/** `solve`, with a family's own certificate or polishing. */
export function solveWith(problem: Problem, options: SolveOptions, extensions: Extensions): Result {
  const run = new Run(problem, solverOptions(options), extensions);
  while (!run.status) run.advance();
  return run.result();
}

/** Yields the state after each iteration, in vectors that the caller owns, and returns the result. */
export function iterate(
  problem: Problem,
  options: SolveOptions = {},
): Generator<State, Result, void> {
  // Made outside the generator, so that bad input throws at the call.
  return statesOf(new Run(problem, solverOptions(options)));
}

function* statesOf(run: Run): Generator<State, Result, void> {
  while (!run.status) {
    run.advance();
    if (run.status !== "numerical-error") yield ownCopy(run.state());
  }
  return run.result();
}

function ownCopy(state: State): State {
  const { Kx, KTy, average } = state;
  const vectors = { ...clonePair(state), Kx: Kx.slice(), KTy: KTy.slice() };
  return { ...state, ...vectors, average: average && clonePair(average) };
}

export interface SolveAsyncOptions extends SolveOptions {
  /** Aborting it ends the run with the status "stopped" and the answer so far. */
  readonly signal?: AbortSignal;
}

/** Milliseconds of work between turns of the event loop: about a frame. */
const TURN = 12;

/** `solve`, giving the event loop its turns. */
export async function solveAsync(
  problem: Problem,
  options: SolveAsyncOptions = {},
): Promise<Result> {
  const run = new Run(problem, solverOptions(options, ["signal"]));
  const { signal } = options;
  if (signal !== undefined && typeof signal?.aborted !== "boolean") {
    throw new InputError("signal", `signal must be an AbortSignal, not ${show(signal)}`);
  }
  let turnEnds = performance.now() + TURN;
  while (!run.status) {
    if (signal?.aborted) run.stop();
    else run.advance();
    if (performance.now() < turnEnds) continue;
    await new Promise((resolve) => setTimeout(resolve));
    turnEnds = performance.now() + TURN;
  }
  return run.result();
}
