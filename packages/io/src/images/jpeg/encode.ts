import { zigzag } from "./dct.js";
import { forEachWord, type HuffmanCode } from "./huffman.js";

/** A symbol of table 0 (the mean) or 1 (the rest), and the `size` bits of `value` that follow it. */
type Emit = (table: number, symbol: number, value: number, size: number) => void;

/** The two codes and the data of a baseline scan, whose blocks take turns among the channels. */
export function encodeScan(
  coefficients: Int16Array,
  channels: number,
): { codes: HuffmanCode[]; data: Uint8Array } {
  const frequencies = [new Float64Array(256), new Float64Array(256)];
  let mostBits = 8;
  forEachSymbol(coefficients, channels, (table, symbol, _value, size) => {
    frequencies[table][symbol]++;
    mostBits += 16 + size;
  });
  const codes = frequencies.map(codeFor);
  const [words, lengths] = [new Int32Array(512), new Int32Array(512)];
  for (const [table, code] of codes.entries()) {
    forEachWord(code, (symbol, word, length) => {
      words[256 * table + symbol] = word;
      lengths[256 * table + symbol] = length;
    });
  }
  // A zero is stuffed after each 0xff, which at worst doubles the bytes.
  const data = new Uint8Array(Math.ceil(mostBits / 4));
  let [at, buffer, held] = [0, 0, 0];
  const put = (value: number, size: number): void => {
    buffer = (buffer << size) | (value & ((1 << size) - 1));
    for (held += size; held >= 8; held -= 8) {
      data[at] = buffer >> (held - 8);
      at += data[at] === 0xff ? 2 : 1;
    }
  };
  forEachSymbol(coefficients, channels, (table, symbol, value, size) => {
    put(words[256 * table + symbol], lengths[256 * table + symbol]);
    put(value < 0 ? value - 1 : value, size);
  });
  put(-1, 7);
  return { codes, data: data.subarray(0, at) };
}

function forEachSymbol(coefficients: Int16Array, channels: number, emit: Emit): void {
  const order = zigzag();
  const sizeOf = (value: number): number => 32 - Math.clz32(Math.abs(value));
  for (let at = 0; at < coefficients.length; at += 64) {
    const change = coefficients[at] - (at < 64 * channels ? 0 : coefficients[at - 64 * channels]);
    emit(0, sizeOf(change), change, sizeOf(change));
    let run = 0;
    for (let k = 1; k < 64; k++, run++) {
      const value = coefficients[at + order[k]];
      if (value === 0) continue;
      for (; run > 15; run -= 16) emit(1, 0xf0, 0, 0);
      emit(1, 16 * run + sizeOf(value), value, sizeOf(value));
      run = -1;
    }
    if (run > 0) emit(1, 0, 0, 0);
  }
}

/** Huffman's code, with the frequencies evened out until no word is longer than 16 bits. */
function codeFor(frequencies: Float64Array): HuffmanCode {
  const used = [...frequencies.keys()].filter((symbol) => frequencies[symbol] > 0);
  const lengths = new Int32Array(256);
  // An empty leaf takes the word of all ones, which the standard reserves.
  const trees = [{ weight: 0, symbols: [] as number[] }];
  for (const symbol of used) trees.push({ weight: frequencies[symbol], symbols: [symbol] });
  while (trees.length > 1) {
    const [a, b] = trees.sort((p, q) => p.weight - q.weight).splice(0, 2);
    const symbols = [...a.symbols, ...b.symbols];
    for (const symbol of symbols) lengths[symbol]++;
    trees.push({ weight: a.weight + b.weight, symbols });
  }
  if (Math.max(...lengths) > 16) return codeFor(frequencies.map((count) => Math.ceil(count / 2)));
  const counts = new Uint8Array(16);
  for (const symbol of used) counts[lengths[symbol] - 1]++;
  return { counts, symbols: Uint8Array.from(used.sort((a, b) => lengths[a] - lengths[b])) };
}
