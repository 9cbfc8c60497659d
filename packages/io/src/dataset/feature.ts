export const CALENDAR_PARTS = ["month", "weekday", "hour"] as const;
export const DATE_PARTS = ["trend", "time", ...CALENDAR_PARTS] as const;
export const PARTS = ["missing", "rare", ...DATE_PARTS] as const;

/** One column of a matrix made from a table. */
export interface Feature {
  /** The name of the table's column. */
  column: string;
  /** For an indicator column: the text at which it is 1. Elsewhere it is 0. */
  level?: string;
  /**
   * What is derived from the column: whether its cell is missing or its text rare; for a date, the
   * days since an origin, the hours since midnight, or a part of the calendar with a `level`.
   */
  part?: "missing" | "rare" | "trend" | "time" | "month" | "weekday" | "hour";
  /** The value in a row whose cell is missing or unknown: the mean of the rows that were fitted. */
  fill?: number;
}

/** A column of text. */
export interface Category {
  column: string;
  /** Every text that was seen. "NA" stands for a missing cell. */
  levels: string[];
  /** Those of the levels that are pooled. A text that is new counts as one of them. */
  rare?: string[];
}

/** A column of dates, or of times of day. */
export interface DateColumn {
  column: string;
  /** The order of day, month and year, where the cells needed one; "time" for times alone. */
  order?: "dmy" | "mdy" | "ymd" | "time";
  /** The day, as 2024-01-31, from which the trend counts. */
  origin?: string;
}

/** How the columns of a table become those of a matrix. */
export interface Encoding {
  features: Feature[];
  categories: Category[];
  dates: DateColumn[];
}

/** The level of a missing cell in a column of text. No text is read as it, since it is missing. */
export const MISSING_LEVEL = "NA";

const PART_NAMES = {
  missing: "is missing",
  rare: "rare texts",
  trend: "trend per day",
  time: "trend per hour",
};

export function nameOfFeature({ column, level, part }: Feature): string {
  if (part === undefined) return level === undefined ? column : `${column}=${level}`;
  return part === "month" || part === "weekday" || part === "hour"
    ? `${column}=${level}`
    : `${column} (${PART_NAMES[part]})`;
}

/** The same for two features just when they are the same column of a matrix. */
export const keyOfFeature = ({ column, level, part }: Feature): string =>
  JSON.stringify([column, level, part]);

export function byColumn<T extends { column: string }>(items: readonly T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items)
    if (!groups.get(item.column)?.push(item)) groups.set(item.column, [item]);
  return groups;
}
