import { seriesColour } from "../page/chart.js";
import { type Content, element, find, showNotes } from "../page/dom.js";
import { counted, formatNumber } from "../page/format.js";
import { fillTable } from "../page/table.js";
import type { SolvedGame } from "./job.js";

/** With more strategies than this, those that are never played are only counted. */
const MOST_LISTED_IN_FULL = 12;
const MOST_LISTED = 200;
/** The least probability that shows as more than 0.00%. */
const PLAYED = 5e-5;

interface Move {
  name: string;
  probability: number;
}

const movesOf = (strategy: Float64Array, side: string, names: string[] | undefined): Move[] =>
  Array.from(strategy, (probability, k) => ({
    name: names?.[k] ?? `${side} ${k + 1}`,
    probability,
  }));

function bar(share: number, colour: string): HTMLElement {
  const made = element("span", { className: "bar" });
  made.style.background = `linear-gradient(to right, ${colour} ${100 * share}%, var(--rule) 0)`;
  return made;
}

const percent = (probability: number): string => `${(100 * probability).toFixed(2)}%`;

/** A tiny probability may be what deters the other player, so it is never shown as 0. */
const shareOf = (probability: number): string =>
  probability > 0 && probability < PLAYED
    ? `${formatNumber(100 * probability, 2)}%`
    : percent(probability);

function strategyRows(moves: Move[], colour: string): Content[][] {
  const listed = moves
    .filter(({ probability }) => moves.length <= MOST_LISTED_IN_FULL || probability > 0)
    .slice(0, MOST_LISTED);
  const rows = listed.map(({ name, probability }) => [
    name,
    bar(probability, colour),
    shareOf(probability),
  ]);
  if (listed.length === moves.length) return rows;
  const rest = listed.reduce((left, { probability }) => left - probability, 1);
  return [...rows, [counted(moves.length - listed.length, "other"), "", percent(Math.abs(rest))]];
}

function showPayoffs(table: HTMLElement, cells: number[][], rows: Move[], columns: Move[]): void {
  const cell = (payoff: number, i: number, j: number): Content => {
    const isMet = Math.min(rows[i].probability, columns[j].probability) >= PLAYED;
    return element(isMet ? "mark" : "span", {}, formatNumber(payoff, 6));
  };
  fillTable(table, {
    caption: "The payoffs as read, with the outcomes of best play shaded",
    header: ["", ...columns.map(({ name }) => name)],
    rows: cells.map((line, i) => [rows[i].name, ...line.map((payoff, j) => cell(payoff, i, j))]),
  });
}

export function showSolution(panel: HTMLElement, game: SolvedGame): void {
  const { solution, players, payoffSum, cells } = game;
  const { value, gap = 0, threshold, status } = solution;
  const rowPlayer = players?.[0] || "the row player";
  const columnPlayer = players?.[1] || "the column player";
  const rows = movesOf(solution.rowStrategy, "row", game.rowNames);
  const columns = movesOf(solution.columnStrategy, "column", game.columnNames);
  // A fair game shows 0, not 3e−17. The threshold is a millionth of what is at stake.
  const doubt = status === "optimal" ? Math.max(gap, 1e-8 * threshold) : 0;
  // An offset gets digits of its own, down to the threshold.
  const needed = Math.floor(Math.log10(Math.abs(value) / Math.max(gap, threshold))) || 0;
  const digits = Math.min(Math.max(needed, 6), 16);
  const worth = (payoff: number): string =>
    formatNumber(Math.abs(payoff) <= doubt ? 0 : payoff, digits);
  const rest = payoffSum === 0 ? "" : `, and ${worth(payoffSum - value)} to ${columnPlayer}`;

  find(panel, ".answer").hidden = false;
  find(panel, ".value").replaceChildren(
    "Value ",
    element("strong", {}, worth(value)),
    ` to ${rowPlayer}${rest}`,
  );
  fillTable(find(panel, ".row-strategy"), {
    caption: `Strategy of ${rowPlayer}`,
    rows: strategyRows(rows, seriesColour(0)),
  });
  fillTable(find(panel, ".column-strategy"), {
    caption: `Strategy of ${columnPlayer}`,
    rows: strategyRows(columns, seriesColour(1)),
  });
  find(panel, ".wide").hidden = !cells;
  if (cells) showPayoffs(find(panel, ".payoffs"), cells, rows, columns);
  showNotes(panel, game.notes);
}
