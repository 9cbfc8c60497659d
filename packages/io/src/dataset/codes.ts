import type { Column } from "../table/column-reader.js";

const NINES = /^-?(?:9{2,}(?:\.9+)?|9{2,}[78]|9\.99+|8{3,}|7{3,})$/;
/** With fewer different values, a column is itself a set of codes, such as −1, 0 and 1. */
const MANY_VALUES = 10;

/** Whether the least value (sign −1) or the greatest (sign 1) stands apart as a code does. */
function codeAtEnd(values: Float64Array, sign: number): number | undefined {
  let [end, count] = [-Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    const value = sign * values[i];
    if (value > end) [end, count] = [value, 1];
    else if (value === end) count++;
  }
  const code = sign * end;
  const isNines = NINES.test(String(code));
  if (!isNines && (count < 3 || !Number.isInteger(code) || code === 0)) return undefined;
  let [near, far, countNear] = [-Infinity, Infinity, 0];
  const others = new Set<number>();
  for (let i = 0; i < values.length; i++) {
    const value = sign * values[i];
    if (!(value < end)) continue;
    if (value > near) [near, countNear] = [value, 0];
    if (value === near) countNear++;
    far = Math.min(far, value);
    if (others.size < MANY_VALUES) others.add(value);
  }
  const [gap, range] = [end - near, near - far];
  if (isNines && others.size > 1 && gap > (count > 1 ? range / 2 : 3 * range)) return code;
  if (others.size < MANY_VALUES || count < 3) return undefined;
  const isOnlyNegative = code < 0 && sign < 0 && near <= 0 && (gap > 1 || count > 2 * countNear);
  return isOnlyNegative || (code % 100 === 0 && gap > range) ? code : undefined;
}

/** Values such as −200 or 999 that seem to stand for a missing one, with the columns that hold each. */
export function findCodes(columns: Column[]): Map<number, string[]> {
  const codes = new Map<number, string[]>();
  for (const { name, values } of columns) {
    for (const code of [codeAtEnd(values, -1), codeAtEnd(values, 1)]) {
      if (code !== undefined && !codes.get(code)?.push(name)) codes.set(code, [name]);
    }
  }
  return codes;
}
