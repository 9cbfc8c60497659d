/** The place in a block of 8×8 of each coefficient, in the order of the file: diagonal by diagonal. */
export function zigzag(): Uint8Array {
  const rank = (place: number): number => {
    const [row, column] = [place >> 3, place & 7];
    return 8 * (row + column) + ((row + column) % 2 ? row : column);
  };
  return Uint8Array.from({ length: 64 }, (_, place) => place).sort((a, b) => rank(a) - rank(b));
}

// Cₖ = cos(kπ/16) / 2: the entries of the orthonormal cosine transform of length 8.
const C1 = 0.4903926402016152;
const C2 = 0.46193976625564337;
const C3 = 0.4157348061512726;
const C4 = 0.3535533905932738;
const C5 = 0.27778511650980114;
const C6 = 0.19134171618254492;
const C7 = 0.09754516100806417;

/** Turns a block's coefficients into samples, in place. */
export function inverseTransform(block: Float64Array): void {
  for (let column = 0; column < 8; column++) inverseLine(block, column, 8);
  for (let row = 0; row < 64; row += 8) inverseLine(block, row, 1);
}

/** Turns a block's samples into coefficients, in place. */
export function forwardTransform(block: Float64Array): void {
  for (let column = 0; column < 8; column++) forwardLine(block, column, 8);
  for (let row = 0; row < 64; row += 8) forwardLine(block, row, 1);
}

// Even frequencies are symmetric about the middle of a line, and odd ones antisymmetric.

function inverseLine(v: Float64Array, i: number, step: number): void {
  const f1 = v[i + step];
  const f3 = v[i + 3 * step];
  const f5 = v[i + 5 * step];
  const f7 = v[i + 7 * step];
  const outer = C4 * (v[i] + v[i + 4 * step]);
  const inner = C4 * (v[i] - v[i + 4 * step]);
  const outerWave = C2 * v[i + 2 * step] + C6 * v[i + 6 * step];
  const innerWave = C6 * v[i + 2 * step] - C2 * v[i + 6 * step];
  const odd0 = C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7;
  const odd1 = C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7;
  const odd2 = C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7;
  const odd3 = C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7;
  v[i] = outer + outerWave + odd0;
  v[i + step] = inner + innerWave + odd1;
  v[i + 2 * step] = inner - innerWave + odd2;
  v[i + 3 * step] = outer - outerWave + odd3;
  v[i + 4 * step] = outer - outerWave - odd3;
  v[i + 5 * step] = inner - innerWave - odd2;
  v[i + 6 * step] = inner + innerWave - odd1;
  v[i + 7 * step] = outer + outerWave - odd0;
}

function forwardLine(v: Float64Array, i: number, step: number): void {
  const even0 = v[i] + v[i + 7 * step];
  const even1 = v[i + step] + v[i + 6 * step];
  const even2 = v[i + 2 * step] + v[i + 5 * step];
  const even3 = v[i + 3 * step] + v[i + 4 * step];
  const odd0 = v[i] - v[i + 7 * step];
  const odd1 = v[i + step] - v[i + 6 * step];
  const odd2 = v[i + 2 * step] - v[i + 5 * step];
  const odd3 = v[i + 3 * step] - v[i + 4 * step];
  v[i] = C4 * (even0 + even1 + even2 + even3);
  v[i + step] = C1 * odd0 + C3 * odd1 + C5 * odd2 + C7 * odd3;
  v[i + 2 * step] = C2 * (even0 - even3) + C6 * (even1 - even2);
  v[i + 3 * step] = C3 * odd0 - C7 * odd1 - C1 * odd2 - C5 * odd3;
  v[i + 4 * step] = C4 * (even0 - even1 - even2 + even3);
  v[i + 5 * step] = C5 * odd0 - C1 * odd1 + C7 * odd2 + C3 * odd3;
  v[i + 6 * step] = C6 * (even0 - even3) - C2 * (even1 - even2);
  v[i + 7 * step] = C7 * odd0 - C5 * odd1 + C3 * odd2 - C1 * odd3;
}
