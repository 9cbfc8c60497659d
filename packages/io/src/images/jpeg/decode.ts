import { zigzag } from "./dct.js";
import { type Component, type Frame, readFrame } from "./frame.js";
import { decodingTable, type HuffmanCode } from "./huffman.js";
import { type Band, type Part, readScan } from "./scan.js";
import { Marker, refuseDamage, type Segment } from "./segments.js";

/** The frame of a JPEG, with the coefficients of all its scans. */
export function decodeFrame(segments: readonly Segment[]): Frame {
  const frame = readFrame(segments);
  const steps = new Map<number, Uint16Array>();
  const codes = new Map<number, HuffmanCode>();
  let restartInterval = Infinity;
  for (const { marker, body, data } of segments) {
    if (marker === Marker.quantisationTables) readSteps(body, steps);
    else if (marker === Marker.huffmanTables) readCodes(body, codes);
    else if (marker === Marker.restartInterval)
      restartInterval = 256 * body[0] + body[1] || Infinity;
    if (!data) continue;
    if (body.length !== 4 + 2 * body[0] || body[0] === 0) refuseDamage("a scan has no header");
    const band = readBand(body, frame.isProgressive);
    const parts = readParts(body, frame, band, codes);
    for (const { component } of parts) {
      component.steps ??=
        steps.get(component.table) ?? refuseDamage("a quantisation table is missing");
      advance(component, band);
    }
    readScan(frame, parts, band, data, restartInterval);
  }
  if (frame.components.some(({ precisions }) => precisions[0] < 0)) {
    refuseDamage("a channel has no pixels");
  }
  return frame;
}

function readSteps(body: Uint8Array, tables: Map<number, Uint16Array>): void {
  const order = zigzag();
  for (let at = 0; at < body.length; ) {
    const [isWide, id] = [body[at] >> 4 > 0, body[at++] & 15];
    const steps = new Uint16Array(64);
    for (const place of order) steps[place] = isWide ? 256 * body[at++] + body[at++] : body[at++];
    if (at > body.length) refuseDamage("a quantisation table is cut short");
    tables.set(id, steps);
  }
}

/** The key of a table is its number, plus 16 if it is for the frequencies above zero. */
function readCodes(body: Uint8Array, codes: Map<number, HuffmanCode>): void {
  for (let at = 0; at < body.length; ) {
    const counts = body.subarray(at + 1, at + 17);
    const end = counts.reduce((total, count) => total + count, at + 17);
    if (end > body.length) refuseDamage("a Huffman table is cut short");
    codes.set(body[at], { counts, symbols: body.subarray(at + 17, end) });
    at = end;
  }
}

function readBand(header: Uint8Array, isProgressive: boolean): Band {
  if (!isProgressive) return { first: 0, last: 63, shift: 0, refines: false };
  const [first, last, bits] = header.subarray(-3);
  const isValid = first === 0 ? last === 0 : first <= last && last < 64 && header[0] === 1;
  if (!isValid || (bits & 15) > 13) refuseDamage("a scan names coefficients that it cannot hold");
  return { first, last, shift: bits & 15, refines: bits >> 4 > 0 };
}

function readParts(
  header: Uint8Array,
  { components }: Frame,
  { first, last, refines }: Band,
  codes: Map<number, HuffmanCode>,
): Part[] {
  const tableOf = (key: number, isNeeded: boolean): Uint16Array =>
    isNeeded
      ? decodingTable(codes.get(key) ?? refuseDamage("a Huffman table is missing"))
      : new Uint16Array(0);
  // Taken out as they are named, since some encoders give two components the same name.
  const unnamed = [...components];
  return Array.from({ length: header[0] }, (_, k) => {
    const [id, tables] = header.subarray(1 + 2 * k);
    const index = unnamed.findIndex((component) => component.id === id);
    if (index < 0) refuseDamage("a scan names an unknown channel");
    return {
      component: unnamed.splice(index, 1)[0],
      dc: tableOf(tables >> 4, first === 0 && !refines),
      ac: tableOf(16 + (tables & 15), last > 0),
      mean: 0,
    };
  });
}

/** No bit is sent twice, which also bounds the work that a small file can ask for. */
function advance({ precisions }: Component, { first, last, shift, refines }: Band): void {
  const expected = refines ? shift + 1 : -1;
  if (precisions.subarray(first, last + 1).some((precision) => precision !== expected)) {
    refuseDamage("its scans are out of order");
  }
  precisions.fill(shift, first, last + 1);
}
