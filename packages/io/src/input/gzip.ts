import { Inflate } from "pako";
import { refuse } from "./refuse.js";

/** Deflate expands at most 1032 times, so no step yields much above 4 MB. */
const STEP = 4096;
/** Data pack 3 to 50 times. Beyond the allowance, a far higher ratio is a file without end. */
const HIGHEST_RATIO = 300;
const ALLOWANCE = 2 ** 25;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Unpacks a gzip stream of one or more members as it is read, checking each checksum. */
export function* gunzip(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let member: Inflate | undefined;
  let packed = 0;
  let unpacked = 0;
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += STEP) {
      if (!member || member.ended) {
        if (chunk[start] === 0) continue; // Archivers pad the end with zeros.
        member = new Inflate();
        member.onData = (data): void => void ready.push(data);
      }
      const step = chunk.subarray(start, start + STEP);
      if (!member.push(step)) refuse(`the gzip data are damaged (${member.msg})`);
      packed += step.length;
      for (const data of ready) unpacked += data.length;
      if (unpacked > ALLOWANCE && unpacked > HIGHEST_RATIO * packed) {
        refuse(
          `the gzip data expand more than ${HIGHEST_RATIO} times, which is the limit; if you trust the file, unpack it first`,
        );
      }
      yield* ready.splice(0);
    }
  }
  if (!member?.ended) refuse("the gzip data are cut short");
}
