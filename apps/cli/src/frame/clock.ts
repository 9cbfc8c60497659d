/** Reading goes on for this many seconds past the limit, so that a small file always gets an answer. */
const GRACE = 1;

/** Thrown when the time limit passes before there is anything to solve. */
export class TimeIsUp extends Error {}

let deadline = Infinity;

const now = (): number => performance.now() / 1000;

/** Starts the one clock of --time-limit, which covers reading as well as solving. */
export function startClock(timeLimit = Infinity): void {
  deadline = now() + timeLimit;
}

/** What is left for a solver, which takes no limit of 0. */
export const secondsLeft = (): number => Math.max(deadline - now(), Number.MIN_VALUE);

export function checkClock(): void {
  if (now() > deadline + GRACE) throw new TimeIsUp();
}

/** Waits with the clock stopped: the time that another program takes to write is not our work. */
export async function offTheClock<T>(wait: () => Promise<T>): Promise<T> {
  const start = now();
  const result = await wait();
  deadline += now() - start;
  return result;
}
