const [PLUS, MINUS, ZERO, LOWER_D, LOWER_E] = [43, 45, 48, 100, 101];
export const [COMMA, POINT] = [44, 46];

/** The powers of ten that a double holds exactly. */
const POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];

/**
 * The decimal number that fills text[start, end), correctly rounded, or NaN where there is none.
 * Unlike `Number`, it takes neither "" nor "0x10" nor "Infinity", and it takes Fortran's 1D+3.
 * A number too large for a double gives ±Infinity.
 */
export function parseDecimal(text: string, start = 0, end = text.length, mark = POINT): number {
  let at = start;
  const sign = text.charCodeAt(at);
  if (sign === MINUS || sign === PLUS) at++;
  const firstDigit = at;
  let mantissa = 0;
  let markAt = -1;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) mantissa = mantissa * 10 + (code - ZERO);
    else if (code === mark && markAt < 0) markAt = at;
    else break;
  }
  if (at - firstDigit === (markAt < 0 ? 0 : 1)) return Number.NaN;

  const digitsEnd = at;
  let letter = LOWER_E;
  let exponent = 0;
  if (at < end) {
    letter = text.charCodeAt(at++) | 32;
    if (letter !== LOWER_E && letter !== LOWER_D) return Number.NaN;
    const exponentSign = text.charCodeAt(at);
    const isSigned = exponentSign === MINUS || exponentSign === PLUS;
    if (isSigned) at++;
    // Without a sign, "3D2" is far more often a label than a number.
    if (at >= end || (letter === LOWER_D && !isSigned && markAt < 0)) return Number.NaN;
    for (; at < end; at++) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit < 0 || digit > 9) return Number.NaN;
      exponent = exponent * 10 + digit;
    }
    if (exponentSign === MINUS) exponent = -exponent;
  }
  if (markAt >= 0) exponent -= digitsEnd - markAt - 1;

  // Clinger's fast path: both operands are exact, so one rounding gives the nearest double.
  if (mantissa <= Number.MAX_SAFE_INTEGER && Math.abs(exponent) < POWERS.length) {
    const size = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
    return sign === MINUS ? -size : size;
  }
  const written = text.slice(start, end);
  const isPlain = mark === POINT && letter === LOWER_E;
  return Number(isPlain ? written : written.replace(",", ".").replace(/d/i, "e"));
}
