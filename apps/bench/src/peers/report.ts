import { formatRatio, formatSeconds, table } from "../frame/table.js";
import type { Finish } from "./race.js";
import {
  judged,
  leader,
  type RaceResult,
  type Ratio,
  ratioOf,
  type WorkResult,
} from "./standings.js";

function timeOf(finish: Finish | undefined): string {
  if (finish?.outcome === "solved") return formatSeconds(finish.seconds);
  if (finish?.outcome === "time-limit") return `> ${formatSeconds(finish.seconds)}`;
  return finish?.outcome ?? "—";
}

export function ratioText(ratio: Ratio | undefined): string {
  return ratio ? `${ratio.bound} ${formatRatio(ratio.value)}`.trim() : "—";
}

function verdict({ atLeast, aim }: WorkResult, { finishes, skipped }: RaceResult): string {
  if (skipped) return "skipped";
  if (leader(finishes, "ours")?.outcome !== "solved") return "NOT SOLVED";
  const ratio = ratioOf(finishes);
  if (!ratio) return "no peer";
  if (ratio.value >= aim) return "aim met";
  return ratio.value >= atLeast ? "met" : "SHORT";
}

/** Our time, the fastest peer, its time, and the speed-up. */
export function contestCells({ finishes }: RaceResult): string[] {
  const [own, peer] = [leader(finishes, "ours"), leader(finishes, "peer")];
  return [
    timeOf(own) + (own?.name.match(/ on \d+ threads/) ?? ""),
    peer?.name ?? "",
    timeOf(peer),
    ratioText(ratioOf(finishes)),
  ];
}

/** A row for each race: our time, the fastest peer's, and the ratio beside its targets. */
export function summaryTable(works: readonly WorkResult[]): string {
  const rows = works.flatMap((work) =>
    judged(work).map((race, k) => {
      const targets = `${work.atLeast}×, ${work.aim}×`;
      return [
        k === 0 ? work.title : "",
        race.name,
        ...contestCells(race),
        targets,
        verdict(work, race),
      ];
    }),
  );
  const header = ["Work", "Problem", "grpda", "Fastest peer", "Its time", "Speed-up"];
  return table([...header, "At least, aim", "Verdict"], rows);
}

/** Every contender of every race of one work. */
export function detailTable(work: WorkResult): string {
  const rows = judged(work).flatMap(({ name, finishes, skipped }) => {
    if (skipped) return [[name, "", "", "", "", `Skipped: ${skipped}`]];
    return finishes.map((finish, k) => [
      k === 0 ? name : "",
      finish.name,
      timeOf(finish),
      finish.times.length > 0 ? String(finish.times.length) : "",
      finish.error?.toExponential(1) ?? "",
      finish.note ?? "",
    ]);
  });
  return table(["Problem", "Solver", "Median", "Runs", "Error", "Note"], rows);
}

/** For pooled races: a row for each problem, and a column for each contender. */
export function problemTable({ races }: WorkResult): string {
  const run = races.filter(({ skipped }) => !skipped);
  const names = run[0]?.finishes.map(({ name }) => name) ?? [];
  return table(
    ["Problem", ...names],
    run.map(({ name, finishes }) => [name, ...finishes.map(timeOf)]),
  );
}
