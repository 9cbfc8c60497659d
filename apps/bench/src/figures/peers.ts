import { tallyOf } from "../frame/credit.js";
import { formatRatio, table } from "../frame/table.js";
import { contestCells, ratioText } from "../peers/report.js";
import { leader, type RaceResult, ratioOf, type WorkResult } from "../peers/standings.js";
import type { Figure, Headline } from "./figure.js";

interface Results {
  readonly versions: readonly string[];
  readonly works: readonly WorkResult[];
}

const racesOf = ({ works }: Results): RaceResult[] =>
  works.flatMap(({ races }) => races).filter(({ skipped }) => !skipped);

const creditOf = ({ finishes }: RaceResult): string | undefined =>
  leader(finishes, "ours")?.solvedBy;

function render(results: Results): string {
  const races = racesOf(results);
  const hasCredit = races.some(creditOf);
  const rows = races.map((race) => [
    race.name,
    ...(hasCredit ? [creditOf(race) ?? "not solved"] : []),
    ...contestCells(race),
  ]);
  const header = ["grpda", "Fastest peer", "Its time", "Speed-up"];
  const body = table(["Problem", ...(hasCredit ? ["Solved by"] : []), ...header], rows);
  return `${body}\n\nPeers: ${results.versions.join(", ")}.`;
}

/** From the worst race to the best, so that a loss shows. */
function headline(results: Results): Headline {
  const races = racesOf(results);
  const ratios = races
    .flatMap(({ finishes }) => ratioOf(finishes) ?? [])
    .toSorted((a, b) => a.value - b.value);
  if (ratios.length === 0) return { speedUp: "no peer", solvedBy: "—" };
  const ends = [ratios[0], ratios[ratios.length - 1]];
  const isOne = formatRatio(ends[0].value) === formatRatio(ends[1].value);
  const credits = races.map((race) => creditOf(race) ?? "not solved");
  return {
    speedUp: (isOne ? [ends[0]] : ends).map(ratioText).join(" to "),
    solvedBy: tallyOf(credits, 2),
  };
}

/** A section from one kind of work of `peers`. `work` is the first cell of its row in the README. */
export function peersFigure(name: string, work?: string): Figure {
  return {
    name,
    words: ["peers", "--filter", `^${name}/`],
    render,
    headline: work ? { work, figures: headline } : undefined,
  };
}
