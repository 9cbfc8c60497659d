import type { Duel } from "../duels/duel.js";
import { meanSpeedUp } from "../duels/report.js";
import { creditFor, tallyOf } from "../frame/credit.js";
import { formatCount, formatRatio, formatSeconds, table } from "../frame/table.js";
import type { Finish } from "../peers/race.js";
import type { Figure } from "./figure.js";

interface Series {
  readonly peer?: string;
  readonly shift: number;
  /** Whether each problem gets a row. */
  readonly isListed?: boolean;
  /** The first cell of its row in the README. */
  readonly work?: string;
}

const isSolved = (finish: Finish | undefined): boolean => finish?.outcome === "solved";
const timeOf = (finish: Finish | undefined): string =>
  finish?.outcome === "solved" ? formatSeconds(finish.seconds) : "—";
const creditsOf = (duels: readonly Duel[]): string[] =>
  duels.filter(({ ours }) => isSolved(ours)).map(({ account }) => creditFor(account));

function totals(duels: readonly Duel[], { peer, shift }: Series): string {
  const namesOf = (some: readonly Duel[]): string => some.map(({ name }) => name).join(", ");
  const missed = duels.filter(({ ours, isWrong }) => !isSolved(ours) && !isWrong);
  const wrong = duels.filter(({ isWrong }) => isWrong);
  const raced = duels.filter((duel) => duel.peer);
  const credits = creditsOf(duels);
  const lines = [
    `grpda solved ${credits.length} of ${duels.length}, by ${tallyOf(credits)}.`,
    missed.length > 0 && `It did not finish ${namesOf(missed)}.`,
    wrong.length > 0 ? `**It was wrong on ${namesOf(wrong)}.**` : "No answer was wrong.",
    peer &&
      `${peer} solved ${raced.filter((one) => isSolved(one.peer)).length} of ${raced.length}.`,
    peer && `The mean speed-up is **${formatRatio(meanSpeedUp(duels, shift))}**.`,
  ];
  return lines.filter(Boolean).join("\n");
}

function listing(duels: readonly Duel[], peerName: string | undefined): string {
  const rows = duels.map(({ name, account, ours, peer }) => {
    const isRace = peer && isSolved(peer) && isSolved(ours);
    const against = [timeOf(peer), isRace ? formatRatio(peer.seconds / ours.seconds) : "—"];
    const credit = isSolved(ours) ? creditFor(account) : "not solved";
    return [
      name,
      credit,
      formatCount(account.iterations),
      timeOf(ours),
      ...(peerName ? against : []),
    ];
  });
  const own = ["Problem", "Solved by", "Iterations", "grpda"];
  return table([...own, ...(peerName ? [peerName, "Speed-up"] : [])], rows);
}

/** A section from one of the commands that meet a single peer on a list of problems. */
export function duelFigure(name: string, command: string, series: Series): Figure {
  const { peer, shift, isListed, work } = series;
  const figures = (duels: readonly Duel[]) => ({
    speedUp: formatRatio(meanSpeedUp(duels, shift)),
    solvedBy: tallyOf(creditsOf(duels), 2),
  });
  return {
    name,
    words: command.split(" "),
    render: (duels: readonly Duel[]) =>
      [totals(duels, series), ...(isListed ? [listing(duels, peer)] : [])].join("\n\n"),
    headline: work ? { work, figures } : undefined,
  };
}
