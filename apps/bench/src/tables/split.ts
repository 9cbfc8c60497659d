import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { readXlsx, writeCsv } from "@grpda/io";
import type { TableCase } from "./cases.js";

export const FIFTHS = 5;

function textOf(path: string): string {
  const bytes = readFileSync(path);
  // Latin-1 carries every byte through unchanged.
  if (!path.endsWith(".xlsx"))
    return (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString("latin1");
  const { rows, columns } = readXlsx(bytes);
  const body = Array.from({ length: rows }, (_, i) => columns.map(({ values }) => values[i]));
  return writeCsv([columns.map(({ name }) => name), ...body]);
}

/** A fixed shuffle of the rows, by a multiplicative hash of their places. */
function fifthsOf(count: number): Int32Array {
  const keyOf = (i: number): number =>
    Math.imul(Math.imul(i + 1, 0x9e3779b1) ^ (i << 13), 0x85ebca6b);
  const deck = Array.from({ length: count }, (_, i) => i).sort((a, b) => keyOf(a) - keyOf(b));
  const fifths = new Int32Array(count);
  for (const [place, row] of deck.entries()) fifths[row] = place % FIFTHS;
  return fifths;
}

/** Two files, each with the header and with its lines as they were published. */
export function split(
  { path, hasHeader }: TableCase,
  fifth: number,
): { training: Buffer; heldOut: Buffer } {
  const lines = textOf(path)
    .split(/\r\n?|\n/)
    .filter((line) => /\w/.test(line));
  const header = lines.splice(0, hasHeader === false ? 0 : 1);
  const fifths = fifthsOf(lines.length);
  const fileOf = (isHeldOut: boolean): Buffer => {
    const own = lines.filter((_, i) => (fifths[i] === fifth) === isHeldOut);
    return Buffer.from(`${[...header, ...own].join("\n")}\n`, "latin1");
  };
  return { training: fileOf(false), heldOut: fileOf(true) };
}
