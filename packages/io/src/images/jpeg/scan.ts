import { refuseShortFile } from "../raster.js";
import { zigzag } from "./dct.js";
import type { Component, Frame } from "./frame.js";
import { BitReader } from "./huffman.js";
import { refuseDamage } from "./segments.js";

/** A component in one scan, with its decoding tables and its latest mean. */
export interface Part {
  readonly component: Component;
  readonly dc: Uint16Array;
  readonly ac: Uint16Array;
  mean: number;
}

/** A scan sends the coefficients from `first` to `last`, down to bit `shift`. */
export interface Band {
  readonly first: number;
  readonly last: number;
  readonly shift: number;
  /** Whether it adds one bit to coefficients that were sent before. */
  readonly refines: boolean;
}

/** Some encoders leave a few bytes after a scan. Many more are pixels that the header denies. */
const SLACK_BYTES = 32;
const SLACK_SHARE = 1 / 16;

/** Decodes a scan into its components' coefficients (T.81, annexes F and G). */
export function readScan(
  frame: Frame,
  parts: readonly Part[],
  band: Band,
  data: Uint8Array,
  restartInterval: number,
): void {
  const reader = new BitReader(data);
  const blocks = new BlockReader(reader, band, frame.isProgressive);
  // A scan of one component goes block by block, and leaves out those that only pad a unit.
  const isAlone = parts.length === 1;
  const { width, height } = parts[0].component;
  const [columns, rows] = isAlone ? [Math.ceil(width / 8), Math.ceil(height / 8)] : frame.units;
  for (let unit = 0; unit < columns * rows; unit++) {
    if (unit > 0 && unit % restartInterval === 0) {
      if (!reader.restart(unit / restartInterval - 1)) refuseShortFile(frame.width, frame.height);
      for (const part of parts) part.mean = 0;
      blocks.emptyBlocks = 0;
    }
    const [row, column] = [Math.floor(unit / columns), unit % columns];
    for (const part of parts) {
      const across = isAlone ? 1 : part.component.across;
      const down = isAlone ? 1 : part.component.down;
      for (let r = row * down; r < (row + 1) * down; r++) {
        for (let c = column * across; c < (column + 1) * across; c++) {
          blocks.read(part, 64 * (r * part.component.blocksPerRow + c));
        }
      }
    }
    if (reader.isOverrun) refuseShortFile(frame.width, frame.height);
  }
  const unread = reader.rest.reduce((count, byte) => count + Number(byte % 255 > 0), 0);
  if (unread > SLACK_BYTES + SLACK_SHARE * data.length) {
    refuseDamage(`it holds more than the ${frame.width}×${frame.height} pixels that it claims`);
  }
}

class BlockReader {
  /** How many more blocks have nothing new in this band. */
  emptyBlocks = 0;
  private readonly order = zigzag();
  private readonly reader: BitReader;
  private readonly band: Band;
  private readonly isProgressive: boolean;

  constructor(reader: BitReader, band: Band, isProgressive: boolean) {
    this.reader = reader;
    this.band = band;
    this.isProgressive = isProgressive;
  }

  read(part: Part, at: number): void {
    const { reader } = this;
    const { first, last, shift, refines } = this.band;
    const { coefficients } = part.component;
    if (first === 0 && refines) coefficients[at] |= reader.bits(1) << shift;
    else if (first === 0) {
      const size = reader.symbol(part.dc);
      if (size > 15) refuseDamage("its pixels hold an unknown code");
      part.mean = (part.mean + reader.signed(size)) | 0;
      coefficients[at] = part.mean << shift;
    }
    if (last === 0) return;
    if (refines) this.refine(part.ac, coefficients, at);
    else if (this.emptyBlocks > 0) this.emptyBlocks--;
    else this.fill(part.ac, coefficients, at);
  }

  /** Each symbol is a run of zeros and the size of the coefficient after it. */
  private fill(table: Uint16Array, coefficients: Int16Array, at: number): void {
    const { reader, order } = this;
    const { first, last, shift } = this.band;
    for (let k = first || 1; k <= last; k++) {
      const symbol = reader.symbol(table);
      const run = symbol >> 4;
      const size = symbol & 15;
      if (size === 0 && run < 15) {
        if (this.isProgressive) this.emptyBlocks = (1 << run) + reader.bits(run) - 1;
        return;
      }
      k += run;
      if (size === 0) continue;
      if (k > last) refuseDamage("a block has too many coefficients");
      coefficients[at + order[k]] = reader.signed(size) << shift;
    }
  }

  /** Runs count only coefficients that are still zero. Each other one on the way gets a bit. */
  private refine(table: Uint16Array, coefficients: Int16Array, at: number): void {
    const { reader, order } = this;
    const { first, last, shift } = this.band;
    for (let k = first; k <= last; ) {
      let run = 64;
      let value = 0;
      if (this.emptyBlocks === 0) {
        const symbol = reader.symbol(table);
        if (symbol & 15) value = (2 * reader.bits(1) - 1) << shift;
        if (value !== 0 || symbol === 0xf0) run = symbol >> 4;
        else this.emptyBlocks = (1 << (symbol >> 4)) + reader.bits(symbol >> 4);
      }
      while (k <= last) {
        const place = at + order[k++];
        const old = coefficients[place];
        if (old !== 0) coefficients[place] += reader.bits(1) * ((old > 0 ? 1 : -1) << shift);
        else if (run-- === 0) {
          coefficients[place] = value;
          break;
        }
      }
    }
    if (this.emptyBlocks > 0) this.emptyBlocks--;
  }
}
