import { Marker, refuseDamage } from "./segments.js";

/** A code as a JPEG stores it: how many words have 1 to 16 bits, and their symbols in order. */
export interface HuffmanCode {
  readonly counts: Uint8Array;
  readonly symbols: Uint8Array;
}

/** Visits the words of a code. Those of one length are consecutive numbers (T.81, annex C). */
export function forEachWord(
  { counts, symbols }: HuffmanCode,
  visit: (symbol: number, word: number, length: number) => void,
): void {
  for (let length = 1, word = 0, k = 0; length <= 16; length++, word *= 2) {
    if (word + counts[length - 1] > 2 ** length) refuseDamage("a Huffman table is overfull");
    for (let i = 0; i < counts[length - 1]; i++) visit(symbols[k++], word++, length);
  }
}

/** For each 16 bits, 256·length + symbol of the word that they start with, or 0 for none. */
export function decodingTable(code: HuffmanCode): Uint16Array {
  const table = new Uint16Array(2 ** 16);
  forEachWord(code, (symbol, word, length) => {
    table.fill(256 * length + symbol, word << (16 - length), (word + 1) << (16 - length));
  });
  return table;
}

/** The bits of a scan. At a marker, or the end, it reads zeros and counts them as missing. */
export class BitReader {
  private readonly bytes: Uint8Array;
  private at = 0;
  private buffer = 0;
  private held = 0;
  private invented = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** Whether more bits were taken than there are. */
  get isOverrun(): boolean {
    return this.invented > this.held;
  }

  /** The bytes that have not been reached. */
  get rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }

  /** The next `count` bits, at most 16. */
  bits(count: number): number {
    if (this.held < count) this.refill();
    this.held -= count;
    return (this.buffer >> this.held) & ((1 << count) - 1);
  }

  /** A number of `size` bits, which is negative if the first is 0. */
  signed(size: number): number {
    if (size === 0) return 0;
    const value = this.bits(size);
    return value >> (size - 1) ? value : value + 1 - (1 << size);
  }

  symbol(table: Uint16Array): number {
    if (this.held < 16) this.refill();
    const entry = table[(this.buffer >> (this.held - 16)) & 0xffff];
    if (entry === 0) refuseDamage("its pixels hold an unknown code");
    this.held -= entry >> 8;
    return entry & 255;
  }

  /** Passes restart marker number `count`. False if the scan ends before it. */
  restart(count: number): boolean {
    const { bytes } = this;
    let at = bytes.indexOf(0xff, this.at);
    while (at >= 0 && (bytes[at + 1] === 0 || bytes[at + 1] === 0xff))
      at = bytes.indexOf(0xff, at + 1);
    if (at < 0) return false;
    if (bytes[at + 1] !== Marker.firstRestart + (count % 8))
      refuseDamage("a restart marker is missing");
    this.at = at + 2;
    this.held = this.invented = 0;
    return true;
  }

  private refill(): void {
    const { bytes } = this;
    for (; this.held <= 16; this.held += 8) {
      let byte = this.at < bytes.length ? bytes[this.at] : -1;
      if (byte === 0xff && bytes[this.at + 1] !== 0) byte = -1;
      if (byte < 0) this.invented += 8;
      else this.at += byte === 0xff ? 2 : 1;
      this.buffer = (this.buffer << 8) | Math.max(byte, 0);
    }
  }
}
