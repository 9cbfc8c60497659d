import { type Game, readGame } from "@grpda/io";
import { type MatrixGameResult, matrixGame } from "@grpda/problems";
import type { GameFlags } from "../commands/game.js";
import { readInput } from "../frame/input-file.js";
import { Job } from "../frame/job.js";
import { readingOptions } from "../frame/reading-flags.js";
import { aligned, counted, formatOptimum, note } from "../frame/terminal.js";

const DECIMALS = 6;
/** In a game with more strategies than this, those that are never played are only counted. */
const MOST_LISTED_IN_FULL = 12;

function describeStrategy(strategy: Float64Array, side: string, names?: string[]): string[] {
  const all = Array.from(strategy, (share, k) => [
    names?.[k] ?? `${side} ${k + 1}`,
    share.toFixed(DECIMALS),
  ]);
  const shown = all.filter(([, share]) => all.length <= MOST_LISTED_IN_FULL || Number(share) > 0);
  const unplayed = counted(all.length - shown.length, "other");
  return [
    ...aligned(shown),
    ...(shown.length < all.length ? [`  and ${unplayed} with probability 0`] : []),
  ];
}

/** A fair game shows 0, not 3e-9. */
function formatValue(value: number, { gap = 0, status }: MatrixGameResult): string {
  return status === "optimal" && Math.abs(value) <= gap ? "0" : formatOptimum(value, gap, 10);
}

function describeGame(game: Game, solution: MatrixGameResult): string[] {
  const rowPlayer = game.players?.[0] || "the row player";
  const columnPlayer = game.players?.[1] || "the column player";
  const rest = ` (and ${formatValue(game.payoffSum - solution.value, solution)} to ${columnPlayer})`;
  return [
    ...(game.title ? [game.title] : []),
    `Value: ${formatValue(solution.value, solution)} to ${rowPlayer}${game.payoffSum === 0 ? "" : rest}`,
    "",
    `Strategy of ${rowPlayer}, who maximises it:`,
    ...describeStrategy(solution.rowStrategy, "row", game.rowNames),
    "",
    `Strategy of ${columnPlayer}, who minimises it:`,
    ...describeStrategy(solution.columnStrategy, "column", game.columnNames),
    "",
  ];
}

export async function runGame(file: string, flags: GameFlags): Promise<void> {
  const job = new Job(flags, { inputs: [file] });
  const game = await readInput(file, (input) =>
    readGame(input, { ...readingOptions(flags), ignore: flags.ignore }),
  );
  const { payoffs, ...description } = game;
  game.notes.forEach(note);
  const solution = job.solve((options) => matrixGame(payoffs, options));
  await job.finish(solution, {
    json: { ...solution, ...description },
    lines: describeGame(game, solution),
  });
}
