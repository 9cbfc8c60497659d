import { shiftedGeometricMean } from "../frame/timing.js";
import { type Finish, fastest } from "./race.js";
import type { Work } from "./work.js";

/** A race that was run, or the reason why it could not be. */
export interface RaceResult {
  readonly name: string;
  readonly finishes: readonly Finish[];
  readonly skipped?: string;
}

export interface WorkResult extends Pick<Work, "name" | "title" | "atLeast" | "aim" | "shift"> {
  readonly races: readonly RaceResult[];
}

/** How many times as fast we are. Where one side ran out of time, it is only a bound. */
export interface Ratio {
  readonly value: number;
  readonly bound: "" | ">" | "<";
}

/** The fastest of a role; if none solved the problem, one that ran out of time. */
export function leader(finishes: readonly Finish[], role: Finish["role"]): Finish | undefined {
  const isLate = (finish: Finish): boolean =>
    finish.role === role && finish.outcome === "time-limit";
  return fastest(finishes, role) ?? finishes.find(isLate);
}

export function ratioOf(finishes: readonly Finish[]): Ratio | undefined {
  const [own, peer] = [leader(finishes, "ours"), leader(finishes, "peer")];
  if (!own || !peer) return undefined;
  const value = peer.seconds / own.seconds;
  if (own.outcome === "solved") return { value, bound: peer.outcome === "solved" ? "" : ">" };
  return peer.outcome === "solved" ? { value, bound: "<" } : undefined;
}

/** Many races as one. A problem that a contender did not solve counts as the time limit. */
export function pooled(races: readonly RaceResult[], shift: number): RaceResult {
  const run = races.filter(({ skipped }) => !skipped);
  if (run.length === 0) return { ...races[0], name: "all" };
  const finishes = run[0].finishes.map(({ name, role }, k): Finish => {
    const own = run.map((race) => race.finishes[k]);
    const times = own.map(({ seconds }) => seconds);
    const note = `${own.filter(({ outcome }) => outcome === "solved").length} of ${own.length} solved`;
    return {
      name,
      role,
      outcome: "solved",
      seconds: shiftedGeometricMean(times, shift),
      times: [],
      note,
    };
  });
  return { name: `mean of ${run.length}`, finishes };
}

/** The races by which a work is judged. */
export function judged({ races, shift }: WorkResult): readonly RaceResult[] {
  return shift === undefined ? races : [pooled(races, shift)];
}
