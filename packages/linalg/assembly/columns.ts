// The columns of L that are too short for a panel.
import { bytes } from "./lanes";
import { reducePivot, settlePivot } from "./pivots";
import { integerAt } from "./sparse";

export function factorColumns(
  count: i32,
  starts: i32,
  rows: i32,
  L: i32,
  targets: i32,
  pivots: i32,
  signs: i32,
  inverses: i32,
  report: i32,
): void {
  let target = bytes(targets);
  let row = bytes(rows);
  let entry = bytes(L);
  for (let j = 0; j < count; j++) {
    const sign = load<f64>(bytes(signs + j));
    const inverse = inline.always(settlePivot(bytes(pivots + 2 * j), sign, report));
    store<f64>(bytes(inverses + j), inverse);
    for (const end = bytes(L + integerAt(bytes(starts), j + 1)); entry < end; entry += 8) {
      const value = load<f64>(entry);
      const multiplier = value * inverse;
      const term = value * multiplier;
      store<f64>(entry, multiplier);
      inline.always(reducePivot(bytes(pivots + 2 * load<i32>(row)), term, abs(term)));
      row += 4;
      for (let below = entry + 8; below < end; below += 8, target += 4) {
        const place = bytes(L + load<i32>(target));
        store<f64>(place, load<f64>(place) - multiplier * load<f64>(below));
      }
    }
  }
}

export function forwardColumns(count: i32, starts: i32, rows: i32, L: i32, x: i32): void {
  const vector = bytes(x);
  let row = bytes(rows);
  let entry = bytes(L);
  for (let j = 0; j < count; j++) {
    const known = load<f64>(vector + bytes(j));
    const end = bytes(L + integerAt(bytes(starts), j + 1));
    for (; entry < end; entry += 8, row += 4) {
      const place = vector + bytes(load<i32>(row));
      store<f64>(place, load<f64>(place) - known * load<f64>(entry));
    }
  }
}

export function backwardColumns(
  count: i32,
  starts: i32,
  rows: i32,
  L: i32,
  inverses: i32,
  x: i32,
): void {
  const vector = bytes(x);
  const entries = integerAt(bytes(starts), count);
  let row = bytes(rows) + ((entries as usize) << 2);
  let entry = bytes(L + entries);
  for (let j = count - 1; j >= 0; j--) {
    let rest = load<f64>(vector + bytes(j)) * load<f64>(bytes(inverses + j));
    // From the bottom up, so that the unknown that was found last is needed last.
    for (const start = bytes(L + integerAt(bytes(starts), j)); entry > start; ) {
      entry -= 8;
      row -= 4;
      rest -= load<f64>(entry) * load<f64>(vector + bytes(load<i32>(row)));
    }
    store<f64>(vector + bytes(j), rest);
  }
}

export function gather(count: i32, indices: i32, x: i32, out: i32): void {
  const vector = bytes(x);
  let index = bytes(indices);
  for (let to = bytes(out), end = bytes(out + count); to < end; to += 8, index += 4) {
    store<f64>(to, load<f64>(vector + bytes(load<i32>(index))));
  }
}
