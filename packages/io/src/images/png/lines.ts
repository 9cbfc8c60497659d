import { Inflate } from "pako";
import { concatenate } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";
import { refuseShortFile } from "../raster.js";
import { Filter, predict } from "./filters.js";
import type { Header, Pass } from "./header.js";

function lineBytes({ width, samples, depth }: Header, [left, , across]: Pass): number {
  return Math.ceil((Math.ceil((width - left) / across) * samples * depth) / 8);
}

export function unpackLines(header: Header, stream: Uint8Array): Uint8Array {
  const { width, height, passes } = header;
  const rows = ([, top, , down]: Pass): number => Math.ceil((height - top) / down);
  const size = passes.reduce(
    (total, pass) => total + rows(pass) * (1 + lineBytes(header, pass)),
    0,
  );
  const lines = inflateAtMost(stream, size, "pixels");
  return lines.length === size ? lines : refuseShortFile(width, height);
}

/** Memory grows with the data that are really there, and never beyond `limit`. */
export function inflateAtMost(stream: Uint8Array, limit: number, what: string): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate();
  inflater.onData = (part): void => {
    size += part.length;
    if (size > limit) refuse(`the PNG holds more than the ${limit} bytes allowed for its ${what}`);
    parts.push(part);
  };
  if (!inflater.push(stream, true)) refuse(`the PNG is damaged in its ${what} (${inflater.msg})`);
  return concatenate(parts);
}

/** Undoes the filters in place, and visits the samples of each line. */
export function forEachLine(
  header: Header,
  lines: Uint8Array,
  visit: (line: Uint16Array, row: number, pass: Pass) => void,
): void {
  const { depth } = header;
  const step = Math.ceil((header.samples * depth) / 8);
  let at = 0;
  for (const pass of header.passes) {
    const length = lineBytes(header, pass);
    const samples = new Uint16Array((8 * length) / depth);
    let previous: Uint8Array = new Uint8Array(length);
    for (let row = pass[1]; row < header.height; row += pass[3], at += 1 + length) {
      const filter = lines[at];
      const line = lines.subarray(at + 1, at + 1 + length);
      if (filter > Filter.paeth) refuse(`row ${row}: the PNG names the unknown filter ${filter}`);
      if (filter !== Filter.none) {
        for (let i = 0; i < length; i++) line[i] += predict(filter, line, previous, i, step);
      }
      splitSamples(line, depth, samples);
      visit(samples, row, pass);
      previous = line;
    }
  }
}

function splitSamples(line: Uint8Array, depth: number, out: Uint16Array): void {
  if (depth === 8) out.set(line);
  else if (depth === 16) {
    for (let i = 0; i < out.length; i++) out[i] = (line[2 * i] << 8) | line[2 * i + 1];
  } else {
    for (let i = 0, bit = 0; i < out.length; i++, bit += depth) {
      out[i] = (line[bit >>> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
    }
  }
}
