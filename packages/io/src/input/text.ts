import { InputError } from "@grpda/linalg";
import { checkLimit, limits } from "../limits.js";
import { byteChunks, CHUNK, type Input, startsWith } from "./bytes.js";
import { quoted, refuse } from "./refuse.js";

interface TextOptions {
  encoding?: string;
  /** Hears that a file is not UTF-8 and is being read as Windows-1252. */
  onGuess?: (note: string) => void;
}

const NOT_TEXT: [signature: string, advice: string][] = [
  ["PK\x03\x04", "a zip archive or a workbook (.xlsx, .ods); unpack it, or save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook (.xls); save the sheet as CSV"],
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

function* decode(input: Input, options: TextOptions): Generator<string> {
  let decoder: TextDecoder | undefined;
  // Until a byte above 127 has decoded as UTF-8, an unmarked file may still be Windows-1252.
  let undecided: Uint8Array[] | undefined;

  function decodeChunk(current: TextDecoder, chunk: Uint8Array, isLast: boolean): string {
    undecided?.push(chunk);
    try {
      // Always as a stream: without, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign.
      const text = current.decode(chunk, { stream: true }) + (isLast ? current.decode() : "");
      if (undecided) undecided = /[^\0-\x7f]/.test(text) ? undefined : [chunk.slice(text.length)];
      return text;
    } catch {
      if (!undecided) {
        refuse(`the file is not ${current.encoding} throughout; name its encoding with --encoding`);
      }
      options.onGuess?.(
        "The file is not UTF-8, so it was read as Windows-1252. If names look wrong, use --encoding.",
      );
      const fallback = decoderFor("windows-1252");
      const text = undecided.map((bytes) => fallback.decode(bytes, { stream: true })).join("");
      decoder = fallback;
      undecided = undefined;
      return text;
    }
  }

  for (const chunk of byteChunks(input)) {
    if (!decoder) {
      const other = NOT_TEXT.find(([signature]) => startsWith(chunk, signature));
      if (other) refuse(`the file is ${other[1]}`);
      const encoding = markedEncoding(chunk) ?? options.encoding;
      decoder = decoderFor(encoding ?? "utf-8");
      if (encoding === undefined) undecided = [];
    }
    yield decodeChunk(decoder, chunk, false);
  }
  if (decoder) yield decodeChunk(decoder, new Uint8Array(0), true);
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
