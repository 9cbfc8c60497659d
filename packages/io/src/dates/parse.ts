import { momentOf, SECONDS_A_DAY, weekStart } from "./calendar.js";
import { FILLER, meaningOf } from "./words.js";

/** The order of day, month and year in a date such as 03/04/05. */
export type DateOrder = "dmy" | "mdy" | "ymd";
/** How a column is read: as dates, each perhaps with a time, or as times of day alone. */
export type Reading = DateOrder | "time";
export const READINGS: Reading[] = ["dmy", "mdy", "ymd", "time"];

/** The moment that a cell stands for under each of {@link READINGS}, or NaN. */
type Moments = [dmy: number, mdy: number, ymd: number, time: number];

const NO = Number.NaN;
const NONE: Moments = [NO, NO, NO, NO];
const LONGEST_DATE = 64;

const HALF = String.raw`\s*(?<half>[ap])\.?m\b\.?`;
const ZONE = String.raw`(?:\s*(?:z|utc|[a-z]{1,2}[sdme]t)\b)?(?:\s*[+-]\d\d?(?::?\d\d)?$|\s[+-]\d{4})?`;
const CLOCKS = [
  String.raw`(?<!\d)(?<h>\d\d?)[:h](?<m>\d\d)(?::(?<s>\d\d)(?:[.,]\d+)?)?(?!\d)(?:${HALF})?${ZONE}`,
  String.raw`(?<=\d{8}t?)(?<h>\d\d)(?<m>\d\d)(?<s>\d\d)${ZONE}$`,
  String.raw`(?<=\d{4},? )(?<h>\d\d?)\.(?<m>\d\d)(?:\.(?<s>\d\d))?(?:${HALF})?$`,
  String.raw`(?<![\d.])(?<h>\d\d?)${HALF}$`,
];
let clocks: RegExp[] | undefined;

/** As a share of the day. 24:00 is the end of it. */
function timeOf({ h, m = "0", s = "0", half }: Record<string, string | undefined>): number {
  const hour = half ? (Number(h) % 12) + (half === "p" ? 12 : 0) : Number(h);
  const seconds = 3600 * hour + 60 * Number(m) + Number(s);
  const isValid = Number(m) < 60 && Number(s) <= 60 && !(half && Number(h) > 12);
  return isValid && seconds <= SECONDS_A_DAY ? seconds / SECONDS_A_DAY : NO;
}

/** Two digits stand for 1950 to 2049. */
function yearOf(digits: string): number {
  if (digits.length === 2) return Number(digits) + (Number(digits) < 50 ? 2000 : 1900);
  return digits.length === 4 ? Number(digits) : NO;
}

const dayOf = (year: string, month: string | number, day: string): number =>
  `${month}`.length > 2 || day.length > 2 ? NO : momentOf(yearOf(year), Number(month), Number(day));
const plain = (moment: number): Moments => [moment, moment, moment, NO];

/** 2024Q1, Q1 2024, 2024-W05, 2024M01, 2024-01, 01/2024, 202401 and 20240131. */
function periodIn(text: string): number | undefined {
  const counted =
    /^(?<year>(?:19|20)\d\d)[ /-]?(?<unit>[qwm])(?<count>\d\d?)$/.exec(text) ??
    /^(?<unit>[qw])(?<count>\d\d?)[ /-]?(?<year>(?:19|20)\d\d)$/.exec(text) ??
    /^(?<year>(?:18|19|20)\d\d)[/-](?<count>\d\d?)$/.exec(text) ??
    /^(?<count>\d\d?)[/-](?<year>(?:18|19|20)\d\d)$/.exec(text) ??
    /^(?<year>(?:19|20)\d\d)(?<count>\d\d)(?<day>\d\d)?$/.exec(text);
  if (!counted?.groups) return undefined;
  const { year, unit, count, day = 1 } = counted.groups;
  if (unit === "w") return weekStart(Number(year), Number(count));
  return momentOf(Number(year), unit === "q" ? 3 * Number(count) - 2 : Number(count), Number(day));
}

/** 5 Feb 2024, February 5th, 2024, 05-Feb-24, 2024-Feb-05, Feb 2024 and Feb-24. */
function namedDate(text: string, month: number, [first, second, third]: string[]): Moments {
  if (first === undefined || third !== undefined) return NONE;
  if (second === undefined) {
    return first.length === 4 || /^[a-z]+(-| ?')\d\d$/.test(text)
      ? plain(dayOf(first, month, "1"))
      : NONE;
  }
  return plain(first.length === 4 ? dayOf(first, month, second) : dayOf(second, month, first));
}

function datesIn(text: string): Moments {
  const period = periodIn(text);
  if (period !== undefined) return plain(period);
  if (/[^a-z\d\s/.,:'_-]/.test(text)) return NONE;
  const numbers = text.match(/\d+/g) ?? [];
  let month = FILLER;
  for (const word of text.match(/[a-z]+/g) ?? []) {
    const meaning = meaningOf(word);
    if (meaning === undefined) return NONE;
    month = meaning || month;
  }
  if (month !== FILLER) return namedDate(text, month, numbers);
  if (numbers.length !== 3 || !/\d([/.-]) ?\d+\1 ?\d/.test(text)) return NONE;
  const [a, b, c] = numbers;
  if (a.length === 4) return plain(dayOf(a, b, c));
  // 1.2.10 is a version.
  if (text.includes(".") && c.length < 4 && b.length < 2) return NONE;
  const time = /^\d\d?\.\d\d\.\d\d$/.test(text) ? timeOf({ h: a, m: b, s: c }) : NO;
  const isPadded = a.length + b.length + c.length === 6;
  return [dayOf(c, b, a), dayOf(c, a, b), isPadded ? dayOf(a, b, c) : NO, time];
}

/** Lower case without accents, and 2024年1月5日 as 2024-1-5. */
function simplified(cell: string): string {
  if (/^[ -~]*$/.test(cell)) return cell.toLowerCase();
  const dashed = cell.replace(/[年년月월] ?(?=\d)/g, "-").replace(/[月월日일]/g, "");
  return dashed.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Reads a date, a time or both, in every way that it can be read. A time zone is passed over. */
export function momentsIn(cell: string): Moments {
  if (cell.length > LONGEST_DATE) return NONE;
  const text = simplified(cell);
  clocks ??= CLOCKS.map((pattern) => new RegExp(pattern));
  for (const clock of clocks) {
    const found = clock.exec(text);
    if (!found?.groups) continue;
    const time = timeOf(found.groups);
    const rest = text.replace(found[0], " ").trim();
    if (rest === "") return [NO, NO, NO, time];
    const [dmy, mdy, ymd] = datesIn(rest.replace(/(?<=\d)t$/, ""));
    return [dmy + time, mdy + time, ymd + time, NO];
  }
  return datesIn(text);
}
