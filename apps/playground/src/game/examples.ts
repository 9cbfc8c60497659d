import { range, sum } from "d3-array";
import { seeded } from "../random.js";

/** A table of payoffs as CSV, with the strategies' names. */
function tabulate<Strategy>(
  rows: Strategy[],
  columns: Strategy[],
  nameOf: (strategy: Strategy) => string,
  payoff: (row: Strategy, column: Strategy) => number,
): string {
  const lines = rows.map((row) => [nameOf(row), ...columns.map((column) => payoff(row, column))]);
  return [["", ...columns.map(nameOf)], ...lines].join("\n");
}

/** Each player shows one or two fingers and guesses the other's. A lone right guess wins the total. */
function morra(): string {
  const moves = [1, 2].flatMap((shown) => [1, 2].map((guess) => ({ shown, guess })));
  return tabulate(
    moves,
    moves,
    ({ shown, guess }) => `show ${shown} say ${guess}`,
    (a, b) => (a.shown + b.shown) * (Number(a.guess === b.shown) - Number(b.guess === a.shown)),
  );
}

/** Six companies against five, over three fields. A field goes to the larger force. */
function blotto(): string {
  const splits = (total: number): number[][] =>
    range(total + 1).flatMap((a) => range(total - a + 1).map((b) => [a, b, total - a - b]));
  return tabulate(
    splits(6),
    splits(5),
    (split) => `send ${split.join("+")}`,
    (a, b) => sum(a, (force, field) => Math.sign(force - b[field])),
  );
}

function randomGame(): string {
  const { uniform } = seeded(7);
  return range(60)
    .map(() => range(60).map(() => Math.floor(19 * uniform()) - 9))
    .join("\n");
}

export const EXAMPLES: Record<string, () => string> = {
  "Penalty kick": () =>
    [
      "kick,   left, stay, right",
      "left,   0.58, 0.95, 0.93",
      "centre, 0.90, 0.15, 0.90",
      "right,  0.92, 0.95, 0.68",
    ].join("\n"),
  "Two-finger Morra": morra,
  "Colonel Blotto, 28×21": blotto,
  "Random, 60×60": randomGame,
};
