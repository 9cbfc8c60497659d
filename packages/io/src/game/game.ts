import type { StoredOperator } from "@grpda/linalg";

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
