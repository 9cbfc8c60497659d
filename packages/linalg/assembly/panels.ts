// The factorisation of panels. A strip is four rows, stored column by column in 32 bytes each.
import { multiplyTile } from "../../../assembly/tile";
import { addProduct, bytes } from "./lanes";
import { reducePivot, settlePivot } from "./pivots";
import { integerAt } from "./sparse";

/** tile ← ABᵀ for two strips, over `length` bytes of each. */
function multiplyStrips(A: usize, B: usize, length: usize, tile: usize): void {
  inline.always(multiplyTile(B, 32, A, 32, length, tile));
}

/** to ← the strip at `from`, with each column times its pivot. */
function weighStrip(from: usize, length: usize, pivot: usize, to: usize): void {
  for (const end = from + length; from < end; from += 32, to += 32, pivot += 16) {
    const d = v128.load64_splat(pivot);
    v128.store(to, f64x2.mul(d, v128.load(from)));
    v128.store(to, f64x2.mul(d, v128.load(from, 16)), 16);
  }
}

function subtractAt(place: usize, amount: usize): void {
  store<f64>(place, load<f64>(place) - load<f64>(amount));
}

export function updatePanel(
  source: i32,
  width: i32,
  rows: i32,
  height: i32,
  from: i32,
  to: i32,
  pivots: i32,
  places: i32,
  first: i32,
  target: i32,
  work: i32,
): void {
  const length = bytes(4 * width);
  const tile = bytes(work);
  const weighed = tile + 128;
  const list = bytes(rows);
  const map = bytes(places);
  for (let j = 0; j < to; j += 4) {
    const offset = bytes(j * width);
    weighStrip(bytes(source) + offset, length, bytes(pivots), weighed + offset);
  }
  for (let i = 0; i < height; i += 4) {
    // Rows before `from` go to the target's first row, which holds nothing.
    const r0 = i < from ? 0 : bytes(integerAt(map, integerAt(list, i)));
    const r1 = i + 1 < from ? 0 : bytes(integerAt(map, integerAt(list, i + 1)));
    const r2 = i + 2 < from ? 0 : bytes(integerAt(map, integerAt(list, i + 2)));
    const r3 = bytes(integerAt(map, integerAt(list, i + 3)));
    const isPaired = r1 === r0 + 8 && r3 === r2 + 8;
    const strip = bytes(source + i * width);
    for (let j = 0, last = min(to, i + 4); j < last; j += 4) {
      inline.always(multiplyStrips(strip, weighed + bytes(j * width), length, tile));
      for (let c = max(j, from), end = min(j + 4, to); c < end; c++) {
        const column = bytes(target + 4 * (integerAt(list, c) - first));
        const sums = tile + bytes(4 * (c - j));
        if (isPaired) {
          v128.store(column + r0, f64x2.sub(v128.load(column + r0), v128.load(sums)));
          v128.store(column + r2, f64x2.sub(v128.load(column + r2), v128.load(sums, 16)));
        } else {
          subtractAt(column + r0, sums);
          subtractAt(column + r1, sums + 8);
          subtractAt(column + r2, sums + 16);
          subtractAt(column + r3, sums + 24);
        }
      }
    }
  }
}

/** Finishes the first `count` columns of a strip, given the rows above times D, at `weighed`. */
function solveStrip(strip: usize, count: i32, width: i32, inverses: i32, tile: usize): void {
  for (let j = 0; j < count; j += 4) {
    const weighed = tile + 128 + bytes(j * width);
    const done = bytes(4 * j);
    inline.always(multiplyStrips(strip, weighed, done, tile));
    for (let c = 0, end = min(4, count - j); c < end; c++) {
      const column = done + bytes(4 * c);
      let upper = v128.load(tile + bytes(4 * c));
      let lower = v128.load(tile + bytes(4 * c), 16);
      for (let k = done; k < column; k += 32) {
        const b = v128.load64_splat(weighed + k + bytes(c));
        upper = addProduct(upper, v128.load(strip + k), b);
        lower = addProduct(lower, v128.load(strip + k, 16), b);
      }
      const inverse = v128.load64_splat(bytes(inverses + j + c));
      const place = strip + column;
      v128.store(place, f64x2.mul(inverse, f64x2.sub(v128.load(place), upper)));
      v128.store(place, f64x2.mul(inverse, f64x2.sub(v128.load(place, 16), lower)), 16);
    }
  }
}

function reducePair(pivots: i32, row: usize, terms: v128, sizes: v128): void {
  const first = bytes(pivots + 2 * load<i32>(row));
  const second = bytes(pivots + 2 * load<i32>(row, 4));
  inline.always(reducePivot(first, f64x2.extract_lane(terms, 0), f64x2.extract_lane(sizes, 0)));
  inline.always(reducePivot(second, f64x2.extract_lane(terms, 1), f64x2.extract_lane(sizes, 1)));
}

/** Takes Σ l²d, over the first `count` columns of a strip, from the pivots of its rows. */
function reduceByStrip(strip: usize, count: i32, pivot: usize, row: usize, pivots: i32): void {
  let upper = f64x2.splat(0);
  let lower = upper;
  let upperSizes = upper;
  let lowerSizes = upper;
  for (const end = strip + bytes(4 * count); strip < end; strip += 32, pivot += 16) {
    const d = v128.load64_splat(pivot);
    const above = f64x2.mul(f64x2.mul(d, v128.load(strip)), v128.load(strip));
    const below = f64x2.mul(f64x2.mul(d, v128.load(strip, 16)), v128.load(strip, 16));
    upper = f64x2.add(upper, above);
    lower = f64x2.add(lower, below);
    upperSizes = f64x2.add(upperSizes, f64x2.abs(above));
    lowerSizes = f64x2.add(lowerSizes, f64x2.abs(below));
  }
  reducePair(pivots, row, upper, upperSizes);
  reducePair(pivots, row + 8, lower, lowerSizes);
}

/** Factorises the corner of `size` rows on the diagonal, less `tile`. Its first pivot is `first`. */
function factorCorner(
  corner: usize,
  size: i32,
  tile: usize,
  first: i32,
  pivots: i32,
  signs: i32,
  inverses: i32,
  report: i32,
): void {
  for (let c = 0; c < size; c++) {
    const j = first + c;
    const inverse = settlePivot(bytes(pivots + 2 * j), load<f64>(bytes(signs + j)), report);
    store<f64>(bytes(inverses + j), inverse);
    for (let r = c + 1; r < size; r++) {
      const place = bytes(4 * c + r);
      const value = load<f64>(corner + place) - load<f64>(tile + place);
      const term = value * inverse * value;
      store<f64>(corner + place, value * inverse);
      reducePivot(bytes(pivots + 2 * (first + r)), term, abs(term));
      for (let k = c + 1; k < r; k++) {
        const later = tile + bytes(4 * k + r);
        store<f64>(later, load<f64>(later) + value * load<f64>(corner + bytes(4 * c + k)));
      }
    }
  }
}

export function factorPanel(
  panel: i32,
  first: i32,
  width: i32,
  top: i32,
  rows: i32,
  height: i32,
  pivots: i32,
  signs: i32,
  inverses: i32,
  report: i32,
  work: i32,
): void {
  const tile = bytes(work);
  const own = bytes(pivots + 2 * first);
  for (let j = first; top === 0 && j < first + width; j++) {
    const sign = load<f64>(bytes(signs + j));
    store<f64>(bytes(inverses + j), settlePivot(bytes(pivots + 2 * j), sign, report));
  }
  for (let i = 0; i < height; i += 4) {
    const strip = bytes(panel + i * width);
    const count = i < top ? i : width;
    if (top > 0) solveStrip(strip, count, width, inverses + first, tile);
    else {
      for (let j = 0, place = strip; j < width; j++, place += 32) {
        const inverse = v128.load64_splat(bytes(inverses + first + j));
        v128.store(place, f64x2.mul(inverse, v128.load(place)));
        v128.store(place, f64x2.mul(inverse, v128.load(place, 16)), 16);
      }
    }
    reduceByStrip(strip, count, own, bytes(rows) + ((i as usize) << 2), pivots);
    if (i >= top) continue;
    const done = bytes(4 * i);
    const weighed = tile + 128 + bytes(i * width);
    const size = min(4, width - i);
    weighStrip(strip, done, own, weighed);
    multiplyStrips(strip, weighed, done, tile);
    factorCorner(strip + done, size, tile, first + i, pivots, signs, inverses, report);
    weighStrip(strip + done, bytes(4 * size), own + bytes(2 * i), weighed + done);
  }
}
