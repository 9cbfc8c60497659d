import { Inflate } from "pako";
import { refuse } from "./refuse.js";

/** Deflate expands at most 1032 times, so no step yields much above 4 MB. */
const STEP = 4096;
/** Data pack 3 to 50 times. Beyond the allowance, a far higher ratio is a file without end. */
const HIGHEST_RATIO = 300;
const ALLOWANCE = 2 ** 25;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Unpacks streams that follow one another, a step at a time, and refuses one without end. */
function* inflate(
  chunks: Iterable<Uint8Array>,
  raw: boolean,
  fail: (fault: string) => never,
): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let member: Inflate | undefined;
  let stream = { next_in: 0 };
  let packed = 0;
  let unpacked = 0;
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; ) {
      if (!member || member.ended) {
        if (raw && member) return;
        // Archivers pad a member with zeros.
        while (!raw && chunk[start] === 0) start++;
        if (start === chunk.length) break;
        member = new Inflate({ raw });
        member.onData = (data): void => void ready.push(data);
        member.onStart = (own): void => {
          stream = own;
        };
      }
      if (!member.push(chunk.subarray(start, start + STEP))) fail(`are damaged (${member.msg})`);
      start += stream.next_in;
      packed += stream.next_in;
      for (const data of ready) unpacked += data.length;
      if (unpacked > ALLOWANCE && unpacked > HIGHEST_RATIO * packed) {
        const advice = raw ? "save the sheet as CSV" : "unpack it first";
        fail(
          `expand more than ${HIGHEST_RATIO} times, which is the limit; if you trust the file, ${advice}`,
        );
      }
      yield* ready.splice(0);
    }
  }
  if (!member?.ended) fail("are cut short");
}

/** Unpacks a gzip stream of one or more members as it is read, checking each checksum. */
export const gunzip = (chunks: Iterable<Uint8Array>): Generator<Uint8Array> =>
  inflate(chunks, false, (fault) => refuse(`the gzip data ${fault}`));

/** Unpacks a part of a workbook as it is read. */
export const inflateRaw = (bytes: Uint8Array): Generator<Uint8Array> =>
  inflate([bytes], true, (fault) => refuse(`the workbook's data ${fault}`));
