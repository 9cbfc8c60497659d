/** At most `digits` significant digits, with a true minus sign. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  const notation = size !== 0 && (size < 1e-4 || size >= 1e9) ? "scientific" : "standard";
  // Adding 0 turns −0 into 0.
  const text = (value + 0).toLocaleString("en-US", { notation, maximumSignificantDigits: digits });
  return text.replace("E", "e").replaceAll("-", "−");
}

export const formatCount = (count: number): string => count.toLocaleString("en-US");

/** "1 row", "1,200 rows". */
export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
