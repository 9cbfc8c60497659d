import { isoDateOf } from "../dates/calendar.js";
import type { GappedColumn } from "../table/column-reader.js";
import {
  CALENDAR_PARTS,
  type Category,
  type DateColumn,
  type Encoding,
  type Feature,
  MISSING_LEVEL,
} from "./feature.js";
import { countGaps, countLevels, viewOf } from "./views.js";

/** Above this many different texts, a column with under two rows a text holds no categories. */
const FEW_LEVELS = 20;
/** A text in this many rows is never rare, and nor is one in this share of them. */
const COMMON_ROWS = 5;
const COMMON_SHARE = 0.02;
/** With this share of its rows in common texts, a column of mostly rare ones is still of use. */
const USEFUL_SHARE = 0.1;
/** A part of the calendar is told from the trend only over so many days. */
const LEAST_SPANS = { month: 180, weekday: 13, hour: 0 };

/** Fewer rows than this say too little for a coefficient of their own. */
const leastRows = (rows: number): number => Math.min(COMMON_ROWS, Math.ceil(COMMON_SHARE * rows));

/** Names and remarks: indicators of them would only learn the rows by heart. */
export function isIdentifier(column: GappedColumn, canPool: boolean): boolean {
  const { values, levels, isOverfull } = column;
  if (!levels || isOverfull) return isOverfull === true;
  const filled = values.length - countGaps(column);
  if (levels.length === filled && filled > 2) return true;
  if (levels.length <= FEW_LEVELS || 2 * levels.length <= filled) return false;
  const common = countLevels(column).reduce((sum, n) => sum + (n >= COMMON_ROWS ? n : 0), 0);
  return !canPool || common < USEFUL_SHARE * values.length;
}

/** Makes a level of the gaps in a column of text. It comes first, so it is the baseline of two. */
export function levelGaps(column: GappedColumn): void {
  const { values, levels } = column;
  if (!levels || countGaps(column) === 0) return;
  for (let i = 0; i < values.length; i++) values[i] = Number.isNaN(values[i]) ? 0 : values[i] + 1;
  column.levels = [MISSING_LEVEL, ...levels];
}

/**
 * The texts that are pooled, given how many rows hold each. Where all texts have few rows, as shops
 * have in a short panel, only those with far fewer than the others are rare.
 */
export function rareLevels(levels: string[], counts: Int32Array): string[] {
  const rows = counts.reduce((sum, count) => sum + count, 0);
  const least = Math.min(leastRows(rows), Math.max(2, rows / levels.length / 2));
  return levels.filter((_, k) => counts[k] < least);
}

/**
 * Two levels share one indicator, since the second would only mirror it. With more, none is left
 * out as a baseline, because the penalty would make the fit depend on that choice.
 */
const indicated = (levels: string[]): string[] => (levels.length === 2 ? levels.slice(1) : levels);

function encodeText(
  column: GappedColumn,
  levels: string[],
  canPool: boolean,
): [Feature[], Category] {
  const { name } = column;
  const rare = canPool ? rareLevels(levels, countLevels(column)) : [];
  if (rare.length < 2) {
    return [indicated(levels).map((level) => ({ column: name, level })), { column: name, levels }];
  }
  const pooled = new Set(rare);
  const common = levels.filter((level) => !pooled.has(level));
  const own = common.length > 1 ? common.map((level) => ({ column: name, level })) : [];
  return [[...own, { column: name, part: "rare" }], { column: name, levels, rare }];
}

function encodeDates(column: GappedColumn): [Feature[], DateColumn] {
  const { name, values, dates } = column;
  const known = values.filter((moment) => !Number.isNaN(moment));
  const first = known.reduce((least, moment) => Math.min(least, moment));
  const span = known.reduce((most, moment) => Math.max(most, moment)) - first;
  const isTime = dates?.reading === "time";
  const features: Feature[] = isTime ? [] : [{ column: name, part: "trend" }];
  const hours = viewOf({ name, values: known }, "time").values;
  if (isTime || (span > 1 && hours.some((hour) => hour !== hours[0]))) {
    features.push({ column: name, part: "time" });
  }
  // The weekday on which a month begins says nothing.
  const isMonthly = known.every(isAtTurnOfMonth);
  for (const part of CALENDAR_PARTS) {
    if (part === "hour" ? !isTime && span <= 1 : isTime || span < LEAST_SPANS[part]) continue;
    if (part === "weekday" && isMonthly) continue;
    const view = viewOf({ name, values: known }, part);
    const counts = countLevels(view);
    const seen = view.levels?.filter((_, k) => counts[k] > 0) ?? [];
    if (seen.length < 2 || known.length < 2 * seen.length) continue;
    for (const level of indicated(seen)) features.push({ column: name, part, level });
  }
  const order = isTime || dates?.needsOrder ? dates?.reading : undefined;
  return [
    features,
    { column: name, ...(order && { order }), ...(!isTime && { origin: isoDateOf(first) }) },
  ];
}

const isAtTurnOfMonth = (moment: number): boolean =>
  [moment, moment + 1].some((day) => isoDateOf(day).endsWith("-01"));

/** @param canPool Whether a column's rare texts may be pooled. */
export function encode(
  columns: GappedColumn[],
  canPool: (column: GappedColumn) => boolean,
): Encoding {
  const categories: Category[] = [];
  const dates: DateColumn[] = [];
  const features = columns.flatMap((column): Feature[] => {
    const { name, levels, values } = column;
    if (levels) {
      const [indicators, category] = encodeText(column, levels, canPool(column));
      categories.push(category);
      return indicators;
    }
    const gaps = countGaps(column);
    const marked: Feature[] =
      gaps >= leastRows(values.length) ? [{ column: name, part: "missing" }] : [];
    if (!column.dates) return [{ column: name }, ...marked];
    const [parts, description] = encodeDates(column);
    dates.push(description);
    return [...parts, ...marked];
  });
  return { features, categories, dates };
}
