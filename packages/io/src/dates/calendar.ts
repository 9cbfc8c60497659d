/** A moment is a number of days since 1970 began, by the clock on the wall. */
export const SECONDS_A_DAY = 86_400;
const MILLISECONDS_A_DAY = 1000 * SECONDS_A_DAY;

export const MONTHS: string[] =
  "January February March April May June July August September October November December".split(
    " ",
  );
export const WEEKDAYS: string[] = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(
  " ",
);

/** The moment at which a day begins, or NaN if there is no such day. */
export function momentOf(year: number, month: number, day: number): number {
  if (!(year >= 1000 && month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  const start = Date.UTC(year, month - 1, day);
  return start < Date.UTC(year, month, 1) ? start / MILLISECONDS_A_DAY : Number.NaN;
}

const dateAt = (moment: number): Date => new Date(Math.floor(moment) * MILLISECONDS_A_DAY);

/** "2024-01-31". */
export const isoDateOf = (moment: number): string => dateAt(moment).toISOString().slice(0, 10);
/** From 0 for January. */
export const monthOf = (moment: number): number => dateAt(moment).getUTCMonth();
/** From 0 for Monday. 1970 began on a Thursday. */
export const weekdayOf = (moment: number): number => (((Math.floor(moment) + 3) % 7) + 7) % 7;
/** Hours since midnight, to the second: a moment is rounded, and 06:00 must not become 05:59. */
export const hoursOf = (moment: number): number =>
  (Math.round((moment - Math.floor(moment)) * SECONDS_A_DAY) % SECONDS_A_DAY) / 3600;

/** The Monday of a week as ISO 8601 counts them: week 1 holds the 4th of January. */
export function weekStart(year: number, week: number): number {
  const fourth = momentOf(year, 1, 4);
  return week >= 1 && week <= 53 ? fourth - weekdayOf(fourth) + 7 * (week - 1) : Number.NaN;
}
