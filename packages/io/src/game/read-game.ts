import { detectFormat, type Format } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS, refuseTableOptions } from "../input/check-options.js";
import { quoted, refuse } from "../input/refuse.js";
import { readMatrixMarket } from "../matrix/matrix-market.js";
import { readNpy } from "../matrix/npy.js";
import { store } from "../matrix/source.js";
import { looksLikeWord } from "../table/cell.js";
import type { LayoutOptions } from "../table/options.js";
import { parseTable, type Table } from "../table/read-table.js";
import { tableSource } from "../table/to-matrix.js";
import type { Game } from "./game.js";
import { readNfg } from "./nfg.js";

export interface GameOptions extends LayoutOptions {
  /** Columns of a table to leave out. */
  ignore?: string[];
  /** Told from the contents by default. */
  format?: Format;
}

/** Whether the first column is written unlike payoffs are: as words, or as "10 km" beside "3". */
function startsWithNames({ columns: [first, second], rowNames }: Table): boolean {
  if (rowNames || !second) return false;
  return (
    first.levels !== undefined || first.unit !== second.unit || first.isBoolean !== second.isBoolean
  );
}

function readPayoffTable(input: Input, options: GameOptions): Game {
  const read = (rowNames?: boolean): Table =>
    parseTable(input, { ...options, rowNames }, { isMatrix: true });
  let table = read(options.rowNames);
  if (options.rowNames === undefined && startsWithNames(table)) table = read(true);
  const { columns, rowNames, notes } = table;
  for (const { name, values, levels } of columns) {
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
  if (columns.length === 0) refuse("no column of payoffs is left");
  const names = columns.map(({ name }) => name);
  const payoffs = store(
    tableSource(
      table,
      names.map((column) => ({ column })),
    ),
  );
  return {
    payoffs,
    payoffSum: 0,
    rowNames,
    columnNames: table.hasHeader ? names : undefined,
    notes,
  };
}

/**
 * Reads a game from a table of the row player's payoffs (with or without the strategies' names),
 * or from a Matrix Market, .npy or Gambit .nfg file.
 */
export function readGame(input: Input, options: GameOptions = {}): Game {
  checkOptions(options, [...LAYOUT_OPTIONS, "format", "ignore"]);
  const format = options.format ?? detectFormat(input, options.encoding);
  if (format === "table") return readPayoffTable(input, options);
  if (format === "libsvm") refuse("this is a LIBSVM data set, not a game");
  refuseTableOptions(options, format, ["ignore"]);
  if (format === "nfg") return readNfg(input);
  const payoffs = format === "npy" ? readNpy(input) : readMatrixMarket(input);
  return { payoffs, payoffSum: 0, notes: [] };
}
