import { runInNewContext } from "node:vm";

/** Reading goes on for this many seconds past the limit, so that a small file always gets an answer. */
const READING_GRACE = 1;
/** A solver looks at the clock between steps. One long step may take as long again as the limit, or this. */
const LEAST_SOLVING_GRACE = 5;
/** The longest timeout that `vm` takes, which is 49 days. */
const MOST_MILLISECONDS = 2 ** 32 - 1;

/** Thrown when the time limit passes before there is an answer. The message says what was going on. */
export class TimeIsUp extends Error {}

let allowed = Infinity;
let deadline = Infinity;
let reserve = 0;

const now = (): number => performance.now() / 1000;

/** Starts the one clock of --time-limit, which covers reading as well as solving. */
export function startClock(timeLimit = Infinity): void {
  allowed = timeLimit;
  reserve = 0;
  deadline = now() + timeLimit;
}

/** What is left for a solver, which takes no limit of 0. */
export const secondsLeft = (): number => Math.max(deadline - reserve - now(), Number.MIN_VALUE);

/** Keeps some of the time for work that follows the solve. */
export function setAside(seconds: number): void {
  reserve = seconds;
}

/** Runs work that does not watch the clock, and breaks it off `grace` seconds past the limit. */
function within<T>(grace: number, activity: string, work: () => T): T {
  const timeout = Math.ceil(1000 * (deadline + grace - now()));
  if (timeout > MOST_MILLISECONDS) return work();
  const late = new TimeIsUp(`the time limit came while ${activity} (see --time-limit)`);
  if (timeout <= 0) throw late;
  try {
    return runInNewContext("work()", { work }, { timeout });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? late : error;
  }
}

export const readInTime = <T>(read: () => T): T =>
  within(READING_GRACE, "the file was still being read", read);

export const solveInTime = <T>(solve: () => T): T =>
  within(
    Math.max(allowed, LEAST_SOLVING_GRACE),
    "the solver was in a long step, so there is no answer",
    solve,
  );

/** Waits with the clock stopped: the time that another program takes to write is not our work. */
export async function offTheClock<T>(wait: () => Promise<T>): Promise<T> {
  const start = now();
  const result = await wait();
  deadline += now() - start;
  return result;
}
