// The lists of indices that a factorisation follows. They are made once, in kernel memory.
import { STRIP } from "../../kernels/ldl-kernels.js";
import type { Layout, Panel } from "./layout.js";

export interface RowLists {
  readonly ofColumns: Int32Array;
  readonly ofPanels: Int32Array;
}

/** The offset in a panel of column 0 of its row at `position`. */
export function rowOffset(position: number, width: number): number {
  return (position & -STRIP) * width + (position & (STRIP - 1));
}

/** Fills in the rows of every unit, in order, and returns the place in L of each entry of the matrix. */
export function listRows(layout: Layout, { ofColumns, ofPanels }: RowLists): Int32Array {
  const { size, shortCount, unitOf, above, panels } = layout;
  const { starts, indices, sources } = layout.lower;
  const next = new Int32Array(above.length);
  next.set(layout.starts.subarray(0, shortCount));
  ofPanels.fill(size);
  for (const [p, { first, width, top, rows }] of panels.entries()) {
    for (let j = 0; top > 0 && j < width; j++) ofPanels[rows + j] = first + j;
    next[shortCount + p] = rows + top;
  }
  const places = new Int32Array(indices.length);
  const lastRow = new Int32Array(above.length).fill(-1);
  for (let i = 0; i < size; i++) {
    lastRow[unitOf[i]] = i;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
      const j = indices[k];
      const own = unitOf[j];
      for (let unit = own; lastRow[unit] !== i; unit = above[unit]) {
        lastRow[unit] = i;
        if (unit < shortCount) ofColumns[next[unit]++] = i;
        else ofPanels[next[unit]++] = i;
      }
      if (own < shortCount) places[sources[k]] = next[own] - 1;
      else {
        const panel = panels[own - shortCount];
        const position = own === unitOf[i] ? i - panel.first : next[own] - 1 - panel.rows;
        places[sources[k]] = placeIn(panel, position, j);
      }
    }
  }
  return places;
}

function placeIn({ values, width, first }: Panel, position: number, column: number): number {
  return values + rowOffset(position, width) + STRIP * (column - first);
}

/** For each pair of entries in each short column, the place in L that their product goes to. */
export function listTargets(layout: Layout, lists: RowLists, targets: Int32Array): void {
  const { shortCount, starts, unitOf, panels } = layout;
  const { ofColumns, ofPanels } = lists;
  for (let j = 0, count = 0; j < shortCount; j++) {
    for (let p = starts[j], end = starts[j + 1]; p + 1 < end; p++) {
      const column = ofColumns[p];
      if (column < shortCount) {
        for (let q = p + 1, place = starts[column]; q < end; q++) {
          while (ofColumns[place] < ofColumns[q]) place++;
          targets[count++] = place;
        }
        continue;
      }
      const panel = panels[unitOf[column] - shortCount];
      const { first, width, top, rows, below } = panel;
      for (let q = p + 1, place = rows + top; q < end; q++) {
        const row = ofColumns[q];
        const isOnTop = row < first + width;
        if (!isOnTop) place = search(ofPanels, place, rows + top + below - 1, row);
        targets[count++] = placeIn(panel, isOnTop ? row - first : place - rows, column);
      }
    }
  }
}

/** The place of a row that is in an ordered list, from `low` to `high`. */
function search(list: Int32Array, low: number, high: number, row: number): number {
  // The rows are distinct integers, so a list with few gaps leaves few places to try.
  let from = Math.max(low, high - (list[high] - row));
  let to = Math.min(high, low + (row - list[low]));
  while (from < to) {
    const middle = (from + to) >> 1;
    if (list[middle] < row) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** For each panel, the earlier panels that reach into it: triples of the panel, `from` and `to`. */
export function listUpdates({ shortCount, unitOf, panels }: Layout, list: Int32Array): number[][] {
  const updates = panels.map((): number[] => []);
  for (const [p, { top, below, rows }] of panels.entries()) {
    for (let from = top, to = top; from < top + below; from = to) {
      const unit = unitOf[list[rows + from]];
      while (to < top + below && unitOf[list[rows + to]] === unit) to++;
      // The last row has only a pivot to change, and `factorPanel` sees to that.
      if (from + 1 < top + below) updates[unit - shortCount].push(p, from, to);
    }
  }
  return updates;
}
