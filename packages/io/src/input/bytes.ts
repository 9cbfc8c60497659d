import { checkFileSize } from "../limits.js";
import { gunzip, isGzip } from "./gzip.js";
import { refuse } from "./refuse.js";

/**
 * The contents of a file: its text, its bytes (gzipped or not), or a function that gives the bytes
 * in chunks, from the start at every call. With the last, the file is never in memory as a whole.
 */
export type Input = string | Uint8Array | ArrayBuffer | (() => Iterable<Uint8Array>);

export const CHUNK = 2 ** 16;
/** Enough of a file to tell its kind by. */
const HEAD = 512;

/** Readers keep parts of a chunk, while a source may fill one buffer again and again. */
function* copiesOf(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const expected = "input, as a function, must yield Uint8Arrays, and not asynchronously";
  if (typeof chunks?.[Symbol.iterator] !== "function") refuse(expected);
  for (const chunk of chunks) {
    if (!ArrayBuffer.isView(chunk)) refuse(expected);
    yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength).slice();
  }
}

/** A browser's TextDecoder refuses shared memory. Buffer's `slice` would not copy. */
const unshared = (bytes: Uint8Array): Uint8Array =>
  bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes);

function sourceOf(input: Input): Iterable<Uint8Array> {
  if (typeof input === "string") return [new TextEncoder().encode(input)];
  if (typeof input === "function") return copiesOf(input());
  // Not `instanceof`, which fails for a buffer of another frame.
  if (/ArrayBuffer\]$/.test(Object.prototype.toString.call(input))) {
    return [new Uint8Array(input as ArrayBuffer)];
  }
  if (ArrayBuffer.isView(input)) {
    return [new Uint8Array(input.buffer, input.byteOffset, input.byteLength)];
  }
  return refuse("input must be the contents of a file, as a string or a Uint8Array");
}

export function concatenate(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** The same bytes, with the first chunk holding the whole head. */
function* withHead(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for (const chunk of chunks) {
    if (head) {
      head = head.length === 0 ? chunk : concatenate([head, chunk]);
      if (head.length < HEAD) continue;
    }
    yield head ?? chunk;
    head = undefined;
  }
  if (head) yield head;
}

function* unpacked(input: Input): Generator<Uint8Array> {
  const rest = withHead(sourceOf(input));
  try {
    const head: Uint8Array = rest.next().value;
    const all = (function* (): Generator<Uint8Array> {
      yield head;
      yield* rest;
    })();
    yield* isGzip(head) ? withHead(gunzip(all)) : all;
  } finally {
    rest.return(undefined); // Lets the source close its file when a reader stops early.
  }
}

/** The bytes of a file, seen through gzip, in chunks. The first is long enough to tell its kind. */
export function* byteChunks(input: Input): Generator<Uint8Array> {
  let size = 0;
  for (const chunk of unpacked(input)) {
    size += chunk.length;
    checkFileSize(size);
    for (let start = 0; start < chunk.length; start += CHUNK) {
      yield unshared(chunk.subarray(start, start + CHUNK));
    }
  }
}

/** All the bytes of a file, seen through gzip. They may be the caller's own: do not change them. */
export function toBytes(input: Input): Uint8Array {
  if (input instanceof Uint8Array && !isGzip(input)) {
    checkFileSize(input.length);
    return unshared(input);
  }
  return concatenate([...byteChunks(input)]);
}

/** Whether the bytes begin with a signature, written as one character a byte. */
export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
