import { iterate, type Problem, type Result, type SolveOptions, type State } from "@grpda/core";
import { throttled } from "../worker/throttle.js";
import { type CourseName, FINISH } from "./courses.js";
import { PROBLEMS } from "./problems.js";

export type Measure = "iterations" | "products" | "seconds";
export type Sample = Record<Measure | "gap", number>;

/** One method's race so far. */
export interface Lane extends Partial<Pick<Result, "status" | "backend" | "solvedBy">> {
  name: string;
  samples: Sample[];
}

const MAX_ITERATIONS = 100_000;
/** Milliseconds for which a method runs before the next has its turn. */
const TURN = 4;
/** Samples are this far apart as a share of the run, so a long run has few. */
const SPACING = 0.02;
/** A check costs about an iteration. The default spaces its own, and the others would make it every time. */
const CHECK_EVERY = 10;

class Runner {
  readonly lane: Lane;
  private readonly states: Generator<State, Result, void>;
  /** Spent in this method alone, set-up included. */
  private seconds: number;
  private nextSample = 0;

  constructor(name: string, problem: Problem, options: SolveOptions) {
    const began = performance.now();
    const limits = { tolerance: 0, absoluteTolerance: FINISH, maxIterations: MAX_ITERATIONS };
    this.lane = { name, samples: [] };
    this.states = iterate(problem, { ...options, ...limits });
    this.seconds = (performance.now() - began) / 1000;
  }

  takeTurn(): void {
    const { lane } = this;
    const [began, before] = [performance.now(), this.seconds];
    for (let spent = 0; spent < TURN && !lane.status; ) {
      const step = this.states.next();
      spent = performance.now() - began;
      this.seconds = before + spent / 1000;
      if (step.done) {
        this.record(step.value.iterations, step.value);
        const { status, backend, solvedBy } = step.value;
        Object.assign(lane, { status, backend, solvedBy });
      } else if (step.value.iteration >= this.nextSample) {
        this.record(step.value.iteration, step.value);
      }
    }
  }

  private record(iterations: number, { products, gap = Infinity }: State | Result): void {
    this.lane.samples.push({ iterations, products, seconds: this.seconds, gap });
    this.nextSample = iterations + Math.max(CHECK_EVERY, SPACING * iterations);
  }
}

export function race(
  { course, beta }: { course: CourseName; beta: number },
  report: (lanes: Lane[]) => void,
): Lane[] {
  const problem = PROBLEMS[course]();
  const printed = (["grpda", "grpda-l", "pda-l"] as const).map(
    (method) =>
      new Runner(method.toUpperCase(), problem, { method, beta, checkEvery: CHECK_EVERY }),
  );
  const runners = [...printed, new Runner("Default", problem, {})];
  const lanes = runners.map(({ lane }) => lane);
  const reportNowAndThen = throttled(report);
  while (lanes.some(({ status }) => !status)) {
    for (const runner of runners) runner.takeTurn();
    reportNowAndThen(lanes);
  }
  return lanes;
}
