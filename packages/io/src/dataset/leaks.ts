import type { GappedColumn } from "../table/column-reader.js";

/** With fewer rows, a perfect fit may be chance. */
const LEAST_ROWS = 20;
const ROWS_INSPECTED = 2000;
const CELLS_INSPECTED = 2_000_000;
/** The share of the target's variance, or of its rows, that a giveaway may leave unexplained. */
const UNEXPLAINED = 1e-3;
/** Several honest columns often explain that much, so they must do better. */
const UNEXPLAINED_BY_SEVERAL = 1e-4;
const MOST_COLUMNS = 4;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Without its mean, and with its gaps at the mean. */
function centred(values: Float64Array): Float64Array {
  const known = values.filter((value) => !Number.isNaN(value));
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  return values.map((value) => value - mean || 0);
}

function removeShare(from: Float64Array, of: Float64Array): void {
  const share = dot(from, of) / dot(of, of);
  for (let i = 0; i < from.length; i++) from[i] -= share * of[i];
}

/** A few of the columns that y is a linear function of, by forward selection; or none. */
function linearSources(columns: GappedColumn[], y: Float64Array): GappedColumn[] {
  const residual = centred(y);
  const total = dot(residual, residual);
  const rest = columns.map((column) => {
    const x = centred(column.values);
    return { column, x, floor: 1e-20 * dot(x, x) };
  });
  const chosen: GappedColumn[] = [];
  while (chosen.length < MOST_COLUMNS) {
    const gains = rest.map(({ x, floor }) =>
      dot(x, x) > floor ? dot(x, residual) ** 2 / dot(x, x) : 0,
    );
    const best = gains.reduce((most, gain, k) => (gain > gains[most] ? k : most), 0);
    if (!(gains[best] > 0)) return [];
    const [{ column, x }] = rest.splice(best, 1);
    chosen.push(column);
    for (const other of [residual, ...rest.map((one) => one.x)]) removeShare(other, x);
    const allowed = chosen.length === 1 ? UNEXPLAINED : UNEXPLAINED_BY_SEVERAL;
    if (dot(residual, residual) <= allowed * total) return chosen;
  }
  return [];
}

/** Forward selection may pick a column that later ones make needless. */
function fewestSources(columns: GappedColumn[], y: Float64Array): GappedColumn[] {
  let sources = linearSources(columns, y);
  for (const column of sources) {
    const fewer = linearSources(
      sources.filter((other) => other !== column),
      y,
    );
    if (fewer.length > 0) sources = fewer;
  }
  return sources;
}

/** Whether the rows that share a text, which are several, share their target too. */
function settlesByText(codes: Float64Array, y: Float64Array, isClasses: boolean): boolean {
  const first = new Map<number, number>();
  let misses = 0;
  for (const [i, code] of codes.entries()) {
    const difference = y[i] - (first.get(code) ?? y[i]);
    if (!first.has(code)) first.set(code, y[i]);
    misses += isClasses ? Number(difference !== 0) : difference ** 2 / 2;
  }
  const scale = isClasses ? y.length : dot(centred(y), centred(y));
  return first.size > 1 && 4 * first.size <= y.length && misses <= UNEXPLAINED * scale;
}

/** Whether x never falls as y rises, or never rises: a logarithm, say, or a threshold for a class. */
function isMonotone(x: Float64Array, y: Float64Array, order: Int32Array): boolean {
  const keeps = (sign: number): boolean => {
    let [below, level] = [-Infinity, -Infinity];
    for (let k = 0; k < order.length; k++) {
      if (k > 0 && y[order[k]] !== y[order[k - 1]]) below = level;
      if (!(sign * x[order[k]] > below)) return false;
      level = Math.max(level, sign * x[order[k]]);
    }
    return true;
  };
  return keeps(1) || keeps(-1);
}

/** A file that is sorted by its target, and numbered, has a column that rises with it. */
const countsRows = (x: Float64Array): boolean => x.every((value, i) => value === x[0] + i);

/** The names of a column, or a few, that give the target away. It looks at a sample of the rows. */
export function findLeaks(all: GappedColumn[], target: GappedColumn): string[] {
  const rows = target.values.length;
  const size = Math.min(rows, ROWS_INSPECTED, Math.floor(CELLS_INSPECTED / all.length));
  if (size < LEAST_ROWS) return [];
  const sampled = (values: Float64Array): Float64Array =>
    size === rows
      ? values
      : Float64Array.from({ length: size }, (_, k) => values[Math.floor((k * rows) / size)]);
  const y = sampled(target.values);
  const order = Int32Array.from(y.keys()).sort((a, b) => y[a] - y[b]);
  // Among many columns, one may set a few rows apart by chance.
  const [low, high] = [y[order[LEAST_ROWS / 4]], y[order[size - 1 - LEAST_ROWS / 4]]];
  if (low === high) return [];
  const isClasses = target.levels !== undefined || target.isBoolean === true;
  // A date is known in advance, and so is no leak.
  const columns = all
    .filter(({ dates }) => !dates)
    .map((one) => ({ ...one, values: sampled(one.values) }));
  const alone = columns.filter(({ values, levels }) => {
    const gaps = values.map((value) => Number(Number.isNaN(value)));
    if (levels) return settlesByText(values, y, isClasses);
    if (isMonotone(values, y, order)) return isClasses || !countsRows(values);
    return isClasses && gaps.includes(1) && settlesByText(gaps, y, true);
  });
  const numbers = columns.filter(({ levels }) => !levels);
  const found = alone.length > 0 || isClasses ? alone : fewestSources(numbers, y);
  const names = new Set(found.map(({ name }) => name));
  return all.map(({ name }) => name).filter((name) => names.has(name));
}
