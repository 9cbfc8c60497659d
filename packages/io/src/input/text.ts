import { InputError } from "@grpda/linalg";
import { checkLimit, limits } from "../limits.js";
import { byteChunks, CHUNK, type Input, startsWith } from "./bytes.js";
import { quoted, refuse } from "./refuse.js";
import { isMostlyUtf8, runsOf } from "./stray-bytes.js";

interface TextOptions {
  encoding?: string;
  /** Hears that a file is not UTF-8 throughout, and how it is being read. */
  onGuess?: (note: string) => void;
}

const NOT_TEXT: [signature: string, advice: string][] = [
  ["PK\x03\x04", "a zip archive or a workbook (.xlsx, .ods); unpack it, or save the sheet as CSV"],
  [
    "\xd0\xcf\x11\xe0",
    "an old Excel workbook (.xls), or one with a password; save the sheet as .xlsx or CSV",
  ],
  ["\xfd7zXZ", "packed with xz; unpack it first (only gzip is read directly)"],
  ["\x28\xb5\x2f\xfd", "packed with zstd; unpack it first (only gzip is read directly)"],
  ["BZh91AY", "packed with bzip2; unpack it first (only gzip is read directly)"],
  ["\x1f\x8b", "gzipped twice; unpack it once"],
  ["PAR1\x15", "a Parquet file; save it as CSV"],
  ["\x93NUMPY", "a NumPy array, not text"],
  ["\x89PNG", "a PNG image, not text"],
  ["%PDF-", "a PDF document, not text"],
];

/** The encoding that a file shows by a byte-order mark or, for UTF-16, by its zero bytes. */
function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(head, "\xff\xfe\0\0") || startsWith(head, "\0\0\xfe\xff")) {
    refuse("the file is in UTF-32; save it as UTF-8");
  }
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  const length = Math.min(head.length, 512);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError("encoding", `encoding ${quoted(String(encoding))} is not known`);
  }
}

/** The chunks of a file without its first bytes. */
function* after(input: Input, count: number): Generator<Uint8Array> {
  let offset = 0;
  for (const chunk of byteChunks(input)) {
    if (offset + chunk.length > count) yield chunk.subarray(Math.max(0, count - offset));
    offset += chunk.length;
  }
}

/** The rest of a file that has turned out not to be UTF-8 throughout. */
function* decodeRest(
  input: Input,
  done: number,
  isUtf8: boolean,
  options: TextOptions,
): Generator<string> {
  // Always as a stream: without, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign.
  const legacy = decoderFor("windows-1252");
  if (!isUtf8) {
    options.onGuess?.(
      "The file is not UTF-8, so it was read as Windows-1252. If names look wrong, use --encoding.",
    );
    for (const chunk of after(input, done)) yield legacy.decode(chunk, { stream: true });
    return;
  }
  options.onGuess?.("The file is UTF-8 but for some stray bytes, which were read as Windows-1252.");
  const utf8 = new TextDecoder();
  for (const run of runsOf(after(input, done))) {
    yield typeof run === "number"
      ? legacy.decode(Uint8Array.of(run), { stream: true })
      : utf8.decode(run);
  }
}

/** How many bytes at the end of some UTF-8 belong to a character that is not yet complete. */
function unfinished(tail: number[]): number {
  const lead = tail.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
  const have = tail.length - lead;
  return lead >= 0 && have < Math.clz32(~(tail[lead] << 24)) ? have : 0;
}

function* decode(input: Input, options: TextOptions): Generator<string> {
  let decoder: TextDecoder | undefined;
  let [done, isAscii, isMarked] = [0, true, false];
  let tail: number[] = [];
  const attempt = (chunk?: Uint8Array): string | undefined => {
    try {
      return decoder?.decode(chunk, { stream: chunk !== undefined }) ?? "";
    } catch {
      return undefined;
    }
  };
  let text: string | undefined = "";
  for (const chunk of byteChunks(input)) {
    if (!decoder) {
      const other = NOT_TEXT.find(([signature]) => startsWith(chunk, signature));
      if (other) refuse(`the file is ${other[1]}`);
      const marked = markedEncoding(chunk);
      isMarked = marked !== undefined;
      decoder = decoderFor(marked ?? options.encoding ?? "utf-8");
    }
    text = attempt(chunk);
    if (text === undefined) break;
    done += chunk.length;
    tail = [...tail, ...chunk.subarray(-3)].slice(-3);
    isAscii &&= !/[^\0-\x7f]/.test(text);
    yield text;
  }
  text = text === undefined ? undefined : attempt();
  if (text !== undefined) return yield text;
  const isUtf8 = decoder?.encoding === "utf-8" && isMostlyUtf8(byteChunks(input));
  if (!isUtf8 && (isMarked || options.encoding !== undefined || !isAscii)) {
    refuse(`the file is not ${decoder?.encoding} throughout; name its encoding with --encoding`);
  }
  yield* decodeRest(input, done - unfinished(tail), isUtf8, options);
}

function* slices(text: string): Generator<string> {
  for (let start = 0; start < text.length; start += CHUNK) yield text.slice(start, start + CHUNK);
}

/**
 * The lines of a text file, one at a time and without their endings (LF, CRLF or CR). It sees
 * through gzip, byte-order marks, UTF-16 and Windows-1252, and holds only one chunk at a time.
 */
export function* lines(input: Input, options: TextOptions = {}): Generator<string> {
  let count = 0;
  let partial = "";
  let endedInReturn = false;
  let isStart = true;
  for (let text of typeof input === "string" ? slices(input) : decode(input, options)) {
    if (text === "") continue;
    if (isStart) text = text.replace(/^\ufeff+/, "");
    if (endedInReturn && text.startsWith("\n")) text = text.slice(1);
    isStart = false;
    endedInReturn = text.endsWith("\r");
    const pieces = text.includes("\r") ? text.split(/\r\n?|\n/) : text.split("\n");
    if (text.includes("\0")) {
      const line = count + 1 + pieces.findIndex((piece) => piece.includes("\0"));
      refuse(`line ${line} holds a zero byte, so the file is not text`);
    }
    pieces[0] = partial + pieces[0];
    checkLimit(pieces[0].length, limits.lineLength, `line ${count + 1}: its length`);
    partial = pieces.pop() ?? "";
    count += pieces.length;
    yield* pieces;
  }
  // DOS programs end a file with Ctrl-Z.
  if (partial.endsWith("\x1a")) partial = partial.slice(0, -1);
  if (partial !== "") yield partial;
}
