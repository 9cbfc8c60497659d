import type { SolveOptions, Summary } from "@grpda/core";
import type { ConicProgram } from "../frame/clarabel.js";
import { type Finish, type Rules, race, type Setting } from "../peers/race.js";
import { ladder } from "../peers/work.js";

export type Options = SolveOptions & { readonly polish?: boolean };

/** What is reported of our solve. */
export interface Account extends Pick<Summary, "status" | "method" | "iterations"> {
  readonly solvedBy?: string;
}

/** One way to call a peer. It gives nothing if the peer gives up. */
export interface PeerSetting {
  readonly label: string;
  run(timeLimit: number): Float64Array | undefined;
}

/** A problem that has an optimum, for us and at most one peer. */
export interface Contest {
  solve(options: Options): { readonly account: Account; readonly answer: Float64Array };
  /** From the loosest to the tightest. */
  peer?(): readonly PeerSetting[] | Promise<readonly PeerSetting[]>;
  /** The benchmark's own measure of an answer, and the most that it may be. */
  error(answer: Float64Array): number;
  readonly accuracy: number;
}

export interface Duel {
  readonly name: string;
  readonly account: Account;
  /** Whether we claimed a status or an accuracy that is false. */
  readonly isWrong: boolean;
  readonly ours: Finish;
  readonly peer?: Finish;
}

export interface Conditions extends Pick<Rules, "timeLimit" | "rounds"> {
  readonly options: Options;
  readonly hasPeer: boolean;
  /** In seconds. */
  clock(): number;
}

/** The seconds after which a solver gets no more timed solves of a problem. */
const BUDGET = 0.3;

/** Races the two under the rules of `race`. */
export async function duel(name: string, contest: Contest, conditions: Conditions): Promise<Duel> {
  const { options, clock, hasPeer, timeLimit, rounds } = conditions;
  const { accuracy, error } = contest;
  const accounts: Account[] = [];
  const timedSetting = ({ label, run }: PeerSetting): Setting => ({
    label,
    run(limit) {
      const began = clock();
      const answer = run(limit);
      return answer && { seconds: clock() - began, answer };
    },
  });
  const own = timedSetting({
    label: "defaults",
    run(limit) {
      const { account, answer } = contest.solve({ ...options, timeLimit: limit });
      const { method, iterations, solvedBy } = account;
      accounts.push({ status: account.status, method, iterations, solvedBy });
      return account.status === "optimal" ? answer : undefined;
    },
  });
  const theirs = hasPeer ? (await contest.peer?.())?.map(timedSetting) : undefined;
  const contenders = [
    { name: "grpda", role: "ours" as const, settings: [own] },
    ...(theirs ? [{ name: "peer", role: "peer" as const, settings: theirs }] : []),
  ];
  const rules = { timeLimit, rounds, budget: BUDGET, patience: Infinity };
  const [ours, peer] = await race({ contenders, accuracy, error }, rules);
  const [account] = accounts;
  const isFalseClaim = account.status === "infeasible" || account.status === "unbounded";
  return { name, account, isWrong: isFalseClaim || ours.outcome === "inaccurate", ours, peer };
}

/** Clarabel's gap leaves out the objective's constant, so it may need a tolerance far below the accuracy. */
export function clarabelSettings(program: ConicProgram): PeerSetting[] {
  const run = program.compile();
  return ladder(1e-5, 0.1, 8).map((tolerance) => ({
    label: `gap ${tolerance.toExponential()}`,
    run: (timeLimit) => run(tolerance, timeLimit),
  }));
}
