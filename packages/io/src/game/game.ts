import type { StoredOperator } from "@grpda/linalg";
import type { Format } from "../format.js";
import type { LayoutOptions } from "../table/options.js";

export interface GameOptions extends LayoutOptions {
  /** Columns of a table to leave out. */
  ignore?: string[];
  /** Keeps a last row or column that sums up the others, as a strategy. */
  keepTotals?: boolean;
  /** Told from the contents by default. */
  format?: Format;
}

/** A two-player game in which one player's gain is the other's loss. */
export interface Game {
  /** What the row player wins. */
  payoffs: StoredOperator;
  /** What the two players' payoffs add up to in every cell: 0 in a zero-sum game. */
  payoffSum: number;
  title?: string;
  /** The row player, then the column player. */
  players?: string[];
  /** The names of the strategies, where the file has them. */
  rowNames?: string[];
  columnNames?: string[];
  /** What was skipped or assumed, in sentences to show to the user. */
  notes: string[];
}
