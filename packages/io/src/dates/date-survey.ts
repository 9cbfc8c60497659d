import { type DateOrder, momentsIn, READINGS, type Reading } from "./parse.js";

/** How a column of dates is to be read. */
export interface DateVerdict {
  reading: Reading;
  /** Whether any cell depends on the order of day, month and year. */
  needsOrder: boolean;
  /** A cell that may as well be read in another order, if nothing in the column tells. */
  doubtful?: string;
  /** A cell that only another order can read. */
  contrary?: string;
}

/** The share of a column's filled cells that must be dates. */
const MOSTLY = 0.8;
/** So many other cells may come before the first date. */
const PATIENCE = 20;
const DAYS_REMEMBERED = 2000;
/** An order is preferred if it makes the days this many times more evenly spread. */
const CLEARLY = 1.5;

/** The longest wait between some days, over the mean wait. It is 1 for a regular series. */
function unevenness(days: Set<number>): number {
  const sorted = Float64Array.from(days).sort();
  const span = sorted[sorted.length - 1] - sorted[0];
  const longest = sorted.reduce((most, day, k) => Math.max(most, day - (sorted[k - 1] ?? day)), 0);
  return span > 0 ? (longest * (sorted.length - 1)) / span : 1;
}

/** What the first pass over a table learns about the dates in one column. */
export class DateSurvey {
  private dates = 0;
  private others: number;
  /** For each reading: how many cells it can read, the first that it cannot, and some days. */
  private readonly counts = READINGS.map(() => 0);
  private readonly unread: (string | undefined)[] = [];
  private readonly days: Set<number>[] = [];
  private ordered: string | undefined;

  /** @param others How many cells came before that cannot be dates. */
  constructor(others: number) {
    this.others = others;
  }

  /** Takes a cell that is not missing. */
  add(cell: string, mayBeDate: boolean): void {
    if (this.others > PATIENCE + this.dates) return;
    const moments = mayBeDate ? momentsIn(cell) : undefined;
    if (!moments || moments.every(Number.isNaN)) {
      this.others++;
      return;
    }
    this.dates++;
    const [dmy, mdy, ymd] = moments;
    if (!Object.is(dmy, mdy) || (dmy !== ymd && !Number.isNaN(ymd))) this.ordered ??= cell;
    for (const [k, moment] of moments.entries()) {
      if (Number.isNaN(moment)) {
        this.unread[k] ??= cell;
        continue;
      }
      this.counts[k]++;
      this.days[k] ??= new Set();
      if (this.days[k].size < DAYS_REMEMBERED) this.days[k].add(Math.floor(moment));
    }
  }

  /** @param isStrict Whether every cell must be a date, as it must where they pass for numbers. */
  holdsDates(isStrict: boolean): boolean {
    const filled = this.dates + this.others;
    return this.dates > 0 && this.dates >= (isStrict ? 1 : MOSTLY) * filled;
  }

  /**
   * The reading that makes sense of the most cells. Among equals it is the one that spreads the
   * days most evenly, or else the custom: the month first with slashes, and otherwise the day.
   *
   * @param given An order to keep to.
   * @param preferred A reading to take unless the cells speak against it.
   */
  verdict(given?: DateOrder, preferred?: Reading): DateVerdict {
    const { counts, ordered } = this;
    const most = Math.max(...counts);
    const best = READINGS.filter((_, k) => counts[k] === most);
    const needsOrder = ordered !== undefined;
    if (!given && preferred && best.includes(preferred)) return { reading: preferred, needsOrder };
    // Dates and times of day cannot stand in for each other.
    if (preferred ? preferred === "time" : best[0] === "time")
      return { reading: "time", needsOrder: false };
    const orders = best.filter((reading) => reading !== "time");
    const settled =
      given ?? (best.length === 1 || !needsOrder ? (orders[0] ?? preferred) : undefined);
    if (settled) {
      return { reading: settled, needsOrder, contrary: this.unread[READINGS.indexOf(settled)] };
    }
    const scores = orders.map((order) => unevenness(this.days[READINGS.indexOf(order)]));
    const even = orders.filter((_, k) => scores[k] < CLEARLY * Math.min(...scores));
    const reading = even.includes("mdy") && ordered?.includes("/") ? "mdy" : even[0];
    return { reading, needsOrder, doubtful: ordered };
  }
}
