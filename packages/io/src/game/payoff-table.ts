import type { Input } from "../input/bytes.js";
import { quoted, refuse } from "../input/refuse.js";
import { store } from "../matrix/source.js";
import { looksLikeWord, looksNumeric } from "../table/cell.js";
import { parseTable, type Table } from "../table/read-table.js";
import type { Game, GameOptions } from "./game.js";
import { withoutTotals } from "./payoff-totals.js";

const INFINITE = /^[+-]?(inf|infinity|∞)$/i;

/** Whether the first column is written unlike payoffs are: as words, or as "10 km" beside "3". */
function startsWithNames({ columns: [first, second], rowNames }: Table): boolean {
  if (rowNames || !second) return false;
  return (
    first.levels !== undefined || first.unit !== second.unit || first.isBoolean !== second.isBoolean
  );
}

/** A payoff that is not read as a number: a fraction, an infinity, or several numbers in one cell. */
function looksLikePayoff(text: string): boolean {
  const parts = text.split(/[ /]+/);
  return looksLikeWord(text) && parts.every((part) => looksNumeric(part) || INFINITE.test(part));
}

const isName = (text: string): boolean => looksLikeWord(text) && !looksLikePayoff(text);

/** Names were guessed from their not being numbers, which would drop such payoffs in silence. */
function checkNames(table: Table, { header, rowNames }: GameOptions): void {
  const names = table.columns.map(({ name }) => name);
  const sides = [
    ["row", "--header", header === undefined && table.hasHeader && names],
    ["column", "--row-names", rowNames === undefined && table.rowNames],
  ] as const;
  for (const [side, flag, texts] of sides) {
    const suspect = texts && !texts.some(isName) && texts.find(looksLikePayoff);
    if (!suspect) continue;
    refuse(
      `the first ${side} has ${quoted(suspect)}, which is not a number; write each payoff as one finite decimal, or use ${flag} if that ${side} holds names`,
    );
  }
}

export function readPayoffTable(input: Input, options: GameOptions): Game {
  const read = (rowNames?: boolean): Table =>
    parseTable(input, { ...options, rowNames }, { isMatrix: true });
  let table = read(options.rowNames);
  if (options.rowNames === undefined && startsWithNames(table)) table = read(true);
  checkNames(table, options);
  for (const { name, values, levels } of table.columns) {
    if (!levels) continue;
    const row = Math.max(
      0,
      values.findIndex((code) => looksLikeWord(levels[code])),
    );
    const place = `line ${table.lines[row]}, column ${quoted(name)}`;
    refuse(
      `${place}: ${quoted(levels[values[row]])} is not a number; a cell holds what the row player wins, and --ignore leaves a column out`,
    );
  }
  if (table.columns.length === 0) refuse("no column of payoffs is left");
  const { rows, columns, rowNames, notes } = options.keepTotals ? table : withoutTotals(table);
  const names = columns.map(({ name }) => name);
  const payoffs = store({
    rows,
    columns: columns.length,
    isSparse: false,
    forEach(visit): void {
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < columns.length; j++) visit(i, j, columns[j].values[i]);
      }
    },
  });
  return {
    payoffs,
    payoffSum: 0,
    rowNames,
    columnNames: table.hasHeader ? names : undefined,
    notes,
  };
}
