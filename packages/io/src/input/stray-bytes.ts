/** Enough bytes above 127 to tell UTF-8 from Windows-1252 by. */
const VOTES = 1000;

/** The length of the UTF-8 character at a place: 0 if there is none, and −1 if it is cut short. */
function characterAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let k = 1; k < length; k++) {
    if (at + k === bytes.length) return -1;
    if ((bytes[at + k] & 0xc0) !== 0x80) return 0;
  }
  return length;
}

/** Runs of whole UTF-8 characters, and between them the bytes that are part of none. */
export function* runsOf(chunks: Iterable<Uint8Array>): Generator<Uint8Array | number> {
  let rest: Uint8Array = new Uint8Array(0);
  for (const chunk of chunks) {
    const bytes = new Uint8Array(rest.length + chunk.length);
    bytes.set(rest);
    bytes.set(chunk, rest.length);
    let [start, at] = [0, 0];
    while (at < bytes.length) {
      const length = characterAt(bytes, at);
      if (length < 0) break;
      if (length === 0) {
        yield bytes.subarray(start, at);
        yield bytes[at];
        start = at + 1;
      }
      at += length || 1;
    }
    yield bytes.subarray(start, at);
    rest = bytes.subarray(at);
  }
  yield* rest;
}

/** Whether a file has at least as many characters of several bytes as it has stray bytes. */
export function isMostlyUtf8(chunks: Iterable<Uint8Array>): boolean {
  let [characters, strays] = [0, 0];
  for (const run of runsOf(chunks)) {
    if (typeof run === "number") strays++;
    else for (let at = 0; at < run.length; at++) if (run[at] >= 0xc2) characters++;
    if (characters + strays >= VOTES) break;
  }
  return characters >= strays;
}
