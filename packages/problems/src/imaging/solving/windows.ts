import type { Grid, Samples } from "../image.js";

/** The pixels from `from` up to `to` along one axis. */
type Span = readonly [from: number, to: number];

/** A rectangle of pixels. */
export interface Window {
  readonly rows: Span;
  readonly columns: Span;
}

const lengthOf = ([from, to]: Span): number => to - from;
const areaOf = ({ rows, columns }: Window): number => lengthOf(rows) * lengthOf(columns);

export const wholeOf = ({ width, height }: Grid): Window => ({
  rows: [0, height],
  columns: [0, width],
});

export const gridOf = (grid: Grid, { rows, columns }: Window): Grid => ({
  ...grid,
  width: lengthOf(columns),
  height: lengthOf(rows),
});

/** Tiles of nearly equal size, none of whose sides is above `side`. */
export function tilesOf({ width, height }: Grid, side: number): Window[] {
  const split = (length: number): Span[] => {
    const count = Math.max(Math.ceil(length / side), 1);
    const border = (k: number): number => Math.round((k * length) / count);
    return Array.from({ length: count }, (_, k) => [border(k), border(k + 1)]);
  };
  return split(height).flatMap((rows) => split(width).map((columns) => ({ rows, columns })));
}

export function widened(
  { rows, columns }: Window,
  margin: number,
  { width, height }: Grid,
): Window {
  const widen = ([from, to]: Span, length: number): Span => [
    Math.max(from - margin, 0),
    Math.min(to + margin, length),
  ];
  return { rows: widen(rows, height), columns: widen(columns, width) };
}

/** A window in the coordinates of one that holds it. */
export function within({ rows, columns }: Window, outer: Window): Window {
  const shift = ([from, to]: Span, [origin]: Span): Span => [from - origin, to - origin];
  return { rows: shift(rows, outer.rows), columns: shift(columns, outer.columns) };
}

/** For each block of a vector, which holds one image after another, the entries a pixel. */
export type Layout = readonly number[];

/** The layout of a vector with this many entries a sample. Each slice of a stack is a block. */
export const layoutOf = ({ channels, depth = 1 }: Grid, entries = 1): Layout =>
  new Array(depth).fill(entries * channels);

/** Visits each row of `inner` in each block, with where it starts in a vector on either window. */
function forEachRow(
  layout: Layout,
  outer: Window,
  inner: Window,
  visit: (inOuter: number, inInner: number, entries: number, row: number) => void,
): void {
  let inInner = 0;
  let block = 0;
  for (const entries of layout) {
    for (let row = inner.rows[0]; row < inner.rows[1]; row++) {
      const pixel =
        (row - outer.rows[0]) * lengthOf(outer.columns) + inner.columns[0] - outer.columns[0];
      visit(block + entries * pixel, inInner, entries, row);
      inInner += entries * lengthOf(inner.columns);
    }
    block += entries * areaOf(outer);
  }
}

export function entriesOn(window: Window, layout: Layout): number {
  return areaOf(window) * layout.reduce((total, entries) => total + entries);
}

/** The part on `inner` of a vector on `outer`. */
export function crop(
  vector: Samples | Int32Array,
  layout: Layout,
  outer: Window,
  inner: Window,
  part: Float64Array = new Float64Array(entriesOn(inner, layout)),
): Float64Array {
  forEachRow(layout, outer, inner, (from, to, entries) => {
    part.set(vector.subarray(from, from + entries * lengthOf(inner.columns)), to);
  });
  return part;
}

/**
 * Adds a tile's part, which lies on `window`, to a vector on the whole picture. Across each border
 * it fades out over `fade` pixels as its neighbour fades in, so the shares of a pixel sum to 1.
 */
export function blend(
  vector: Float64Array | Float32Array,
  part: Float64Array | Float32Array,
  layout: Layout,
  { whole, window, tile }: Record<"whole" | "window" | "tile", Window>,
  fade: number,
): void {
  const share = (axis: keyof Window, place: number): number => {
    const past = (border: number): number => {
      if (border === 0) return 1;
      if (border === whole[axis][1]) return 0;
      return Math.min(Math.max((place + 0.5 - border) / fade + 0.5, 0), 1);
    };
    return past(tile[axis][0]) - past(tile[axis][1]);
  };
  const across = new Float64Array(lengthOf(window.columns)).map((_, c) =>
    share("columns", window.columns[0] + c),
  );
  // The columns that this tile has to itself are copied, which is most of them and far quicker.
  const [first, last] = [across.indexOf(1), across.lastIndexOf(1)];
  const [left, right] = [across.findIndex(Boolean), across.findLastIndex(Boolean) + 1];
  forEachRow(layout, whole, window, (to, from, entries, row) => {
    const down = share("rows", row);
    const add = (start: number, end: number): void => {
      for (let c = start, k = start * entries; c < end; c++) {
        const weight = down * across[c];
        for (const next = k + entries; k < next; k++) vector[to + k] += weight * part[from + k];
      }
    };
    if (down === 1 && first >= 0) {
      add(left, first);
      vector.set(
        part.subarray(from + first * entries, from + (last + 1) * entries),
        to + first * entries,
      );
      add(last + 1, right);
    } else if (down > 0) add(left, right);
  });
}
