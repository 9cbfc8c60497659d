/** Below this many rows, a row may be the sum of the others by chance. */
const LEAST_SUMMED = 3;
/** With this many terms, one column that adds up is evidence enough. */
const MANY_TERMS = 8;
/** A total may be rounded, or have been taken before the rows were. */
const ROUNDED = 1e-3;
const EXACT = 1e-9;
/** A row of totals may stand above this many other rows, such as means or a footnote. */
const ROWS_BELOW = 3;
const COLUMNS_INSPECTED = 200;

/** The sum of some cells of a column, without its gaps. */
class Sum {
  total = 0;
  terms = 0;
  least = Infinity;
  most = -Infinity;
  hasFractions = false;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    this.total += value;
    this.terms += Number(value !== 0);
    this.hasFractions ||= !Number.isInteger(value);
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }

  equals(value: number): boolean {
    const slack =
      (this.terms >= MANY_TERMS || this.hasFractions ? ROUNDED : EXACT) * Math.abs(value);
    return this.terms >= 2 && value !== 0 && Math.abs(value - this.total) <= slack;
  }

  /** Whether the value is the sum, and far beyond any one of many terms. */
  isProvenBy(value: number): boolean {
    const largest = Math.max(-this.least, this.most);
    return this.terms >= MANY_TERMS && this.equals(value) && Math.abs(value) >= 2 * largest;
  }
}

function sumsOver(columns: Float64Array[], isCounted: (row: number) => boolean): Sum[] {
  return columns.map((values) => {
    const sum = new Sum();
    for (let i = 0; i < values.length; i++) if (isCounted(i)) sum.add(values[i]);
    return sum;
  });
}

/**
 * Whether a row holds the sums. Its other cells may be blank, or means. A few rows can add up by
 * chance, so with few it must also have a label of its own.
 */
function holdsSums(columns: Float64Array[], row: number, sums: Sum[], hasLabel: boolean): boolean {
  let [filled, equal, proven, outside] = [0, 0, 0, 0];
  for (const [j, sum] of sums.entries()) {
    const value = columns[j][row];
    if (Number.isNaN(value) || (value === 0 && sum.terms === 0)) continue;
    filled++;
    if (sum.equals(value)) equal++;
    else if (value < sum.least || value > sum.most) outside++;
    if (sum.isProvenBy(value)) proven++;
  }
  if (proven > outside) return true;
  // The row's own number, one past the last, may be its only other cell.
  return hasLabel && (2 * equal > filled || (proven === 1 && outside === 1 && filled === 2));
}

/** Rows that each sum up those since the last, if they go on to the end of the table. */
function findSubtotals(columns: Float64Array[], rows: number): number[] {
  const found: number[] = [];
  let sums = columns.map(() => new Sum());
  for (let i = 0; i < rows; i++) {
    let equal = 0;
    for (let j = 0; j < sums.length; j++) equal += Number(sums[j].equals(columns[j][i]));
    if (equal >= 2 && holdsSums(columns, i, sums, true)) {
      found.push(i);
      sums = columns.map(() => new Sum());
    } else for (let j = 0; j < sums.length; j++) sums[j].add(columns[j][i]);
  }
  return found.length >= 2 && (found.at(-1) ?? 0) >= rows - 2 ? found : [];
}

/**
 * The rows that sum up others: a total at the top or the bottom, with the rows below the latter,
 * and subtotals. They are found by their sums, so in any language.
 *
 * @param numbers The columns of numbers, with NaN for a gap.
 * @param areLabelled Whether each of some rows has a text, or a gap, that no other row has.
 */
export function findTotals(
  numbers: Float64Array[],
  areLabelled: (rows: number[]) => boolean,
): number[] {
  const columns = numbers.slice(0, COLUMNS_INSPECTED);
  const rows = columns[0]?.length ?? 0;
  if (rows <= LEAST_SUMMED) return [];
  const candidates = findSubtotals(columns, rows);
  const isRegular = candidates.length > 0 && areLabelled([...new Set([...candidates, rows - 1])]);
  const subtotals = isRegular ? candidates : [];
  const isSubtotal = new Set(subtotals);
  const first = Math.max(LEAST_SUMMED, rows - 1 - ROWS_BELOW);
  const above = sumsOver(columns, (i) => i < first && !isSubtotal.has(i));
  for (let row = first; row < rows; row++) {
    if (isSubtotal.has(row)) continue;
    const rest = Array.from({ length: rows - row }, (_, k) => row + k);
    // A sum that has rows below it may be a coincidence, unless it is far beyond all its terms.
    const isLast = row === rows - 1;
    if (holdsSums(columns, row, above, isLast)) {
      const isProven = holdsSums(columns, row, above, false);
      if ((isProven && isLast) || areLabelled(rest)) return [...new Set([...subtotals, ...rest])];
    }
    for (const [j, sum] of above.entries()) sum.add(columns[j][row]);
  }
  const below = sumsOver(columns, (i) => i > 0 && !isSubtotal.has(i));
  const isOnTop =
    holdsSums(columns, 0, below, false) ||
    (holdsSums(columns, 0, below, true) && rows > MANY_TERMS && areLabelled([0]));
  return isOnTop ? [0, ...subtotals] : subtotals;
}

const TOTAL =
  /^(?:grand |sub)?(?:totals?|totale|totaal|totalt|totaux|sum|sums|summe|summa|suma|somme|somma|soma|gesamt|insgesamt|razem|celkem|toplam|yhteensä|итого|всего|合計|合计|总计|합계):?$/i;

/** Whether a label says that its row or column is a total. */
export const saysTotal = (label: string): boolean => TOTAL.test(label);
