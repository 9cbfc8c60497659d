import { formatCount, formatRatio, formatSeconds, table } from "../frame/table.js";
import { shiftedGeometricMean } from "../frame/timing.js";
import type { Finish } from "../peers/race.js";
import type { Account, Duel } from "./duel.js";

const isSolved = (finish: Finish | undefined): boolean => finish?.outcome === "solved";

/** "polishing (grpda-l)", or how the run ended if it proved nothing. */
export function describeAccount({ status, solvedBy = "iteration", method }: Account): string {
  return `${status === "optimal" ? solvedBy : status} (${method})`;
}

function timeOf(finish: Finish | undefined): string {
  if (finish?.outcome === "inaccurate") return "— (inaccurate)";
  return finish?.outcome === "solved" ? formatSeconds(finish.seconds) : "—";
}

/** A row for each problem. */
export function duelTable(duels: readonly Duel[], peerName: string | undefined): string {
  const rows = duels.map(({ name, account, isWrong, ours, peer }) => [
    name,
    isWrong ? `WRONG: ${account.status}` : describeAccount(account),
    formatCount(account.iterations),
    ours.error?.toExponential(0) ?? "—",
    timeOf(ours),
    ...(peerName
      ? [
          timeOf(peer),
          peer?.note ?? "",
          peer && isSolved(peer) && isSolved(ours) ? formatRatio(peer.seconds / ours.seconds) : "—",
        ]
      : []),
  ]);
  const own = ["Problem", "Solved by", "Iterations", "Error", "grpda"];
  return table([...own, ...(peerName ? [peerName, "Its setting", "Speed-up"] : [])], rows);
}

/** The seconds by which the times of programs are shifted, so that the smallest do not decide a mean. */
export const PROGRAM_SHIFT = 0.01;

/** Our mean time and the peer's, over the problems that it ran. A miss is charged the time limit. */
function meanTimes(duels: readonly Duel[], shift: number): [ours: number, peer: number] {
  const raced = duels.flatMap(({ ours, peer }) => (peer ? [[ours.seconds, peer.seconds]] : []));
  const mean = (side: number): number =>
    shiftedGeometricMean(
      raced.map((pair) => pair[side]),
      shift,
    );
  return [mean(0), mean(1)];
}

export function meanSpeedUp(duels: readonly Duel[], shift: number): number {
  const [ours, peer] = meanTimes(duels, shift);
  return peer / ours;
}

/** The counts and the means, in which a miss is charged the time limit. */
export function summary(
  duels: readonly Duel[],
  peerName: string | undefined,
  shift: number,
): string {
  const count = (holds: (one: Duel) => boolean): number => duels.filter(holds).length;
  const solvers = duels
    .filter(({ ours }) => isSolved(ours))
    .map(({ account }) => describeAccount(account));
  const shares = [...new Set(solvers)].map(
    (one) => `${solvers.filter((other) => other === one).length} by ${one}`,
  );
  const own = `grpda solved ${solvers.length} of ${duels.length}, with ${count(({ isWrong }) => isWrong)} wrong`;
  const lines = [`${own}${shares.length > 0 ? `: ${shares.join(", ")}` : ""}.`];
  const pairs = duels.flatMap(({ name, ours, peer }) =>
    peer ? [{ name, ours: ours.seconds, peer: peer.seconds }] : [],
  );
  if (pairs.length === 0) return lines[0];
  const [ours, peer] = meanTimes(duels, shift);
  const [worst] = pairs.toSorted((a, b) => a.peer / a.ours - b.peer / b.ours);
  const mean = `Geometric mean${shift > 0 ? `, shifted by ${formatSeconds(shift)}` : ""}`;
  return [
    ...lines,
    `${peerName} solved ${count((one) => isSolved(one.peer))} of ${pairs.length}.`,
    `${mean}: ${formatSeconds(ours)} against ${formatSeconds(peer)}, a speed-up of ${formatRatio(peer / ours)}.`,
    `The least speed-up is ${formatRatio(worst.peer / worst.ours)}, on ${worst.name}.`,
  ].join("\n");
}
