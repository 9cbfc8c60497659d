import { hoursOf, MONTHS, momentOf, monthOf, WEEKDAYS, weekdayOf } from "../dates/calendar.js";
import type { Column } from "../table/column-reader.js";
import type { Category, DateColumn, Feature } from "./feature.js";

/** What one part of a column holds: numbers, or indices into `levels`. NaN is a gap. */
export interface View {
  values: Float64Array;
  levels?: string[];
}

const hourNames = (): string[] =>
  Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, "0")}h`);

/** All the levels that a part of the calendar can have. */
export const calendarLevels = (part: Feature["part"]): string[] =>
  part === "month" ? MONTHS : part === "weekday" ? WEEKDAYS : part === "hour" ? hourNames() : [];

/** The moment of "2024-01-31", or NaN. */
export function originOf(text = "1970-01-01"): number {
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? [];
  return momentOf(Number(year), Number(month), Number(day));
}

/** For a column of text, `levels` must be those of its category. */
export function viewOf(
  { values, levels }: Column,
  part: Feature["part"],
  { rare, origin }: Pick<Category, "rare"> & Pick<DateColumn, "origin"> = {},
): View {
  const derived = (derive: (value: number) => number): Float64Array =>
    values.map((value) => (Number.isNaN(value) ? value : derive(value)));
  const pooled = new Set(rare);
  const isRare = levels?.map((level) => pooled.has(level)) ?? [];
  switch (part) {
    case undefined:
      // A pooled text has no indicator of its own.
      return {
        values,
        levels: pooled.size > 0 ? levels?.map((text, k) => (isRare[k] ? "" : text)) : levels,
      };
    case "missing":
      return { values: values.map((value) => Number(Number.isNaN(value))) };
    case "rare":
      return { values: derived((code) => Number(isRare[code])) };
    case "trend": {
      const start = originOf(origin);
      return { values: derived((moment) => moment - start) };
    }
    case "time":
      return { values: derived(hoursOf) };
    case "month":
      return { values: derived(monthOf), levels: MONTHS };
    case "weekday":
      return { values: derived(weekdayOf), levels: WEEKDAYS };
    case "hour":
      return { values: derived((moment) => Math.floor(hoursOf(moment))), levels: hourNames() };
  }
}

/** How many rows hold each level. */
export function countLevels({ values, levels = [] }: View): Int32Array {
  const counts = new Int32Array(levels.length);
  for (const code of values) if (code >= 0) counts[code]++;
  return counts;
}

export function countGaps({ values }: View): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) count++;
  return count;
}
