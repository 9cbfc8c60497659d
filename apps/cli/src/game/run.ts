import { type Game, readGame } from "@grpda/io";
import { type MatrixGameResult, matrixGame } from "@grpda/problems";
import { readInput } from "../frame/input-file.js";
import { Job } from "../frame/job.js";
import { readingOptions } from "../frame/reading-flags.js";
import { aligned, counted, formatNumber, formatOptimum, note } from "../frame/terminal.js";
import type { GameFlags } from "./flags.js";

const DECIMALS = 6;
/** In a game with more strategies than this, those that are never played are only counted. */
const MOST_LISTED_IN_FULL = 12;

/** A tiny probability may be what deters the other player, so it is never shown as 0. */
function formatShare(share: number): string {
  return share === 0 || share >= 1e-4 ? share.toFixed(DECIMALS) : formatNumber(share);
}

function describeStrategy(strategy: Float64Array, side: string, names?: string[]): string[] {
  const all = Array.from(strategy, (share, k) => [
    names?.[k] ?? `${side} ${k + 1}`,
    formatShare(share),
  ]);
  const shown = all.filter(([, share]) => all.length <= MOST_LISTED_IN_FULL || Number(share) > 0);
  const unplayed = counted(all.length - shown.length, "other");
  return [
    ...aligned(shown),
    ...(shown.length < all.length ? [`  and ${unplayed} with probability 0`] : []),
  ];
}

/** A fair game shows 0, not 3e-9. An offset gets digits of its own, down to the threshold. */
function formatValue(value: number, { gap = 0, status, threshold }: MatrixGameResult): string {
  if (status === "optimal" && Math.abs(value) <= gap) return "0";
  const needed = Math.ceil(Math.log10(Math.abs(value) / threshold)) || 0;
  return formatOptimum(value, gap, Math.min(Math.max(needed, 10), 16));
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
    readGame(input, {
      ...readingOptions(flags),
      ignore: flags.ignore,
      keepTotals: flags.keepTotals,
    }),
  );
  const { payoffs, ...description } = game;
  game.notes.forEach(note);
  const solution = job.solve((options) => matrixGame(payoffs, options));
  await job.finish(solution, {
    json: { ...solution, ...description },
    lines: describeGame(game, solution),
  });
}
