import { median } from "../frame/timing.js";

/** One solve: its time from data in memory to the answer, and the answer as one flat vector. */
export interface Attempt {
  readonly seconds: number;
  readonly answer: Float64Array;
  /** Of our solver: what did the work. */
  readonly solvedBy?: string;
}

/** One way to call a solver. It gives nothing if the solver gives up, or runs past `timeLimit`. */
export interface Setting {
  readonly label: string;
  run(timeLimit: number): Promise<Attempt | undefined> | Attempt | undefined;
}

export interface Contender {
  readonly name: string;
  /** The ratio is the fastest peer's time over our fastest. */
  readonly role: "ours" | "peer";
  /** From the loosest to the tightest. */
  readonly settings: readonly Setting[];
}

/** The contenders on one problem, ours first, and the benchmark's own measure of an answer. */
export interface Field {
  readonly contenders: readonly Contender[];
  readonly accuracy: number;
  error(answer: Float64Array): number;
}

export interface Rules {
  /** Seconds for one solve. */
  readonly timeLimit: number;
  /** A peer is given up on at this many times the time of the fastest peer before it. */
  readonly patience: number;
  /** The most timed solves of a contender, and the seconds after which it gets no more. */
  readonly rounds: number;
  readonly budget: number;
}

export interface Finish extends Pick<Contender, "name" | "role">, Pick<Attempt, "solvedBy"> {
  readonly outcome: "solved" | "time-limit" | "inaccurate" | "missing";
  /** The median, or else the time limit. */
  readonly seconds: number;
  readonly times: readonly number[];
  /** The largest error of the timed answers, or else the least of those tried. */
  readonly error?: number;
  /** Whether the only time is that of a short first solve, in which compiling may have weighed. */
  readonly isCold?: boolean;
  /** The setting that was timed, or how to install what is missing. */
  readonly note?: string;
}

/** A solver or a data set that is not on this machine. The message says how to get it. */
export class Missing extends Error {}

/** No peer is given up on sooner than this. */
const LEAST_PATIENCE = 0.5;
/** A first solve shorter than this is a warm-up: its time is dropped once there is another. */
const COLD_SECONDS = 1;

interface Entry {
  finish: Finish;
  readonly setting?: Setting;
}

/** The loosest setting that is accurate in time: the first, or else by bisection. */
async function tune(contender: Contender, field: Field, timeLimit: number): Promise<Entry> {
  const { name, role, settings } = contender;
  const failure: Finish = { name, role, outcome: "inaccurate", seconds: timeLimit, times: [] };
  let best: Entry | undefined;
  let isLate = false;
  let least = Infinity;
  for (let low = 0, high = settings.length - 1, k = 0; low <= high; k = (low + high) >> 1) {
    let attempt: Attempt | undefined;
    try {
      attempt = await settings[k].run(timeLimit);
    } catch (error) {
      if (!(error instanceof Missing)) throw error;
      return { finish: { ...failure, outcome: "missing", note: error.message } };
    }
    if (!attempt || attempt.seconds > timeLimit) {
      [isLate, high] = [true, k - 1];
      continue;
    }
    const error = field.error(attempt.answer);
    if (error <= field.accuracy) {
      const { seconds, solvedBy } = attempt;
      const solved = {
        seconds,
        solvedBy,
        times: [seconds],
        error,
        note: settings[k].label,
        isCold: seconds < COLD_SECONDS,
      };
      best = { setting: settings[k], finish: { ...failure, outcome: "solved", ...solved } };
      high = k - 1;
    } else {
      [least, low] = [Math.min(error, least), k + 1];
    }
  }
  const outcome = isLate ? "time-limit" : "inaccurate";
  return best ?? { finish: { ...failure, outcome, error: least < Infinity ? least : undefined } };
}

/** One more timed solve, whose answer is checked like the first. */
async function repeat(
  finish: Finish,
  setting: Setting,
  field: Field,
  rules: Rules,
): Promise<Finish> {
  const attempt = await setting.run(rules.timeLimit);
  const kept = finish.isCold ? [] : finish.times;
  const times = [...kept, attempt?.seconds ?? rules.timeLimit];
  const error = Math.max(finish.error ?? 0, attempt ? field.error(attempt.answer) : 0);
  const outcome = error <= field.accuracy ? "solved" : "inaccurate";
  const seconds = outcome === "solved" ? median(times) : rules.timeLimit;
  return { ...finish, outcome, times, error, seconds, isCold: false };
}

/** Tunes each contender, then times them in turn, so that the machine's drift falls on all alike. */
export async function race(field: Field, rules: Rules): Promise<Finish[]> {
  const entries: Entry[] = [];
  for (const contender of field.contenders) {
    const leader = fastest(
      entries.map(({ finish }) => finish),
      "peer",
    );
    const patience =
      leader && contender.role === "peer" ? rules.patience * leader.seconds : Infinity;
    const timeLimit = Math.min(rules.timeLimit, Math.max(patience, LEAST_PATIENCE));
    entries.push(await tune(contender, field, timeLimit));
  }
  for (let round = 0; round < rules.rounds; round++) {
    for (const entry of entries) {
      const { finish, setting } = entry;
      const spent = finish.times.reduce((total, seconds) => total + seconds, 0);
      const hasEnough =
        spent >= rules.budget || (!finish.isCold && finish.times.length >= rules.rounds);
      if (!setting || finish.outcome !== "solved" || hasEnough) continue;
      entry.finish = await repeat(finish, setting, field, rules);
    }
  }
  return entries.map(({ finish }) => finish);
}

/** The fastest of a role that solved the problem. */
export function fastest(finishes: readonly Finish[], role: Contender["role"]): Finish | undefined {
  return finishes
    .filter((finish) => finish.role === role && finish.outcome === "solved")
    .toSorted((a, b) => a.seconds - b.seconds)[0];
}
