import { MANY_INDICES, markedIndices, placeFinder } from "../matrix/renumber.js";
import { type MatrixSource, store } from "../matrix/source.js";
import type { Game } from "./game.js";

/** The strategies that stand for all of one player's. */
interface Side {
  count: number;
  place(index: number): number;
  names?: string[];
  notes: string[];
}

/** Strategies without entries all pay 0, so the first of them can stand for the rest. */
function sideOf(source: MatrixSource, side: "row" | "column"): Side {
  const count = source[`${side}s`];
  const whole: Side = { count, place: (index) => index, notes: [] };
  if (!source.isSparse || count <= MANY_INDICES) return whole;
  const isKept = new Uint8Array(count);
  source.forEach((i, j) => {
    isKept[side === "row" ? i : j] = 1;
  });
  const empty = isKept.indexOf(0);
  if (empty < 0) return whole;
  isKept[empty] = 1;
  const kept = markedIndices(isKept);
  if (2 * kept.length > count) return whole;
  const note = `Left out ${count - kept.length} ${side}s that have no entries: ${side} ${empty + 1} stands for them.`;
  return {
    count: kept.length,
    place: placeFinder(kept, count),
    names: Array.from(kept, (index) => `${side} ${index + 1}`),
    notes: [note],
  };
}

/** The game of a matrix. Where empty strategies are left out, the others' names give their places. */
export function gameOfMatrix(source: MatrixSource): Game {
  const [rows, columns] = [sideOf(source, "row"), sideOf(source, "column")];
  const payoffs = store({
    rows: rows.count,
    columns: columns.count,
    isSparse: source.isSparse,
    rowLengths: rows.names ? undefined : source.rowLengths,
    forEach: (visit) =>
      source.forEach((i, j, value) => {
        visit(rows.place(i), columns.place(j), value);
      }),
  });
  const notes = [...rows.notes, ...columns.notes];
  return { payoffs, payoffSum: 0, rowNames: rows.names, columnNames: columns.names, notes };
}
