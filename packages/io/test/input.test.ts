import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkFileSize } from "../src/index.js";
import { byteChunks, toBytes } from "../src/input/bytes.js";
import { COMMA, parseDecimal } from "../src/input/number.js";
import { lines } from "../src/input/text.js";

const inPieces = (bytes, size) => () =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, k) =>
    bytes.subarray(k * size, (k + 1) * size),
  );

describe("lines", () => {
  const expected = ["x".repeat(600), "", "größe,€", "1,2"];
  const text = expected.join("\r\n");
  const forms = {
    "UTF-8": Buffer.from(text),
    "UTF-8 with a mark": Buffer.from(`\ufeff${text}\n`),
    "CR endings": Buffer.from(expected.join("\r")),
    "UTF-16LE": Buffer.from(`\ufeff${text}`, "utf16le"),
    "UTF-16BE": Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "UTF-16 without a mark": Buffer.from(text, "utf16le"),
    "Windows-1252": Buffer.from(text.replace("€", "\x80"), "latin1"),
    gzip: gzipSync(text),
    "gzip in two members": Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
  };
  test.each(Object.entries(forms))("%s, in chunks of any size", (_, bytes) => {
    expect([...lines(bytes)]).toEqual(expected);
    for (const size of [1, 2, 3, 601]) expect([...lines(inPieces(bytes, size))]).toEqual(expected);
  });

  test("a guessed encoding is told, and a named one is used", () => {
    const notes = [];
    const bytes = Uint8Array.of(0x61, 0xe4);
    expect([...lines(bytes, { onGuess: (note) => notes.push(note) })]).toEqual(["aä"]);
    expect(notes).toEqual([expect.stringContaining("--encoding")]);
    expect([...lines(bytes, { encoding: "windows-1251" })]).toEqual(["aд"]);
    expect(() => [...lines(bytes, { encoding: "morse" })]).toThrow(/"morse" is not known/);
  });

  test("files that are not text are named for what they are", () => {
    expect(() => [...lines(Buffer.from("PK\x03\x04abc"))]).toThrow(/save the sheet as CSV/);
    expect(() => [...lines(Buffer.from("abcd\nefg\0\0"))]).toThrow(/line 2 .*not text/);
  });

  test("a reader that stops early lets the source close", () => {
    let isClosed = false;
    function* source() {
      try {
        for (;;) yield Buffer.from("a\n".repeat(1000));
      } finally {
        isClosed = true;
      }
    }
    const [first] = lines(source);
    expect([first, isClosed]).toEqual(["a", true]);
  });
});

test("a source that does not yield bytes is refused", () => {
  for (const source of [() => ["1,2"], async function* () {}, () => undefined]) {
    expect(() => toBytes(source)).toThrow("must yield Uint8Arrays");
  }
});

test("a file is refused by its size alone", () => {
  expect(() => checkFileSize(2 ** 31)).not.toThrow();
  expect(() => checkFileSize(2 ** 31 + 1)).toThrow("above the limit of 2 GiB");
  expect(() => checkFileSize(undefined)).toThrow("bytes must be a number");
});

describe("gzip", () => {
  const packed = gzipSync("1,2\n".repeat(100));
  test("a cut or a wrong checksum is refused", () => {
    expect(() => toBytes(packed.subarray(0, -1))).toThrow(/cut short/);
    const damaged = Uint8Array.from(packed);
    damaged[damaged.length - 6] ^= 1;
    expect(() => toBytes(damaged)).toThrow(/damaged/);
  });

  test("one that expands without end is refused early", () => {
    const member = gzipSync(Buffer.alloc(2 ** 22, "0"));
    let members = 0;
    function* endless() {
      for (; ; members++) yield member;
    }
    expect(() => toBytes(endless)).toThrow(/expand more than/);
    expect(members).toBeLessThan(10);
  });
});

describe("parseDecimal", () => {
  test("rounds exactly as Number does", () => {
    const digits = fc.stringMatching(/^[+-]?\d{1,12}(\.\d{0,12})?([eE][+-]?\d{1,2})?$/);
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
    const agrees = (text) => {
      expect(parseDecimal(`(${text})`, 1, text.length + 1)).toBe(Number(text));
      expect(parseDecimal(text.replace(".", ","), 0, text.length, COMMA)).toBe(Number(text));
    };
    fc.assert(fc.property(fc.oneof(digits, doubles), agrees), { seed: 1, numRuns: 3000 });
  });

  test("takes nothing but decimals", () => {
    for (const text of [
      "",
      "-",
      ".",
      "1e",
      "1e+",
      "e5",
      "0x10",
      "1 ",
      "1.2.3",
      "Infinity",
      "3D2",
    ]) {
      expect(parseDecimal(text), text).toBeNaN();
    }
    expect(parseDecimal("-5", 0, 0)).toBeNaN();
    expect([".5", "5.", "1.5D+03"].map((text) => parseDecimal(text))).toEqual([0.5, 5, 1500]);
  });
});

test("one stray byte costs UTF-8 none of its accents, wherever the chunks end", () => {
  const [before, after] = [`${"x".repeat(600)}é€\nZürich `, " Málaga😀\n"];
  const bytes = Buffer.concat([Buffer.from(before), Buffer.of(0xa3), Buffer.from(after)]);
  for (const size of [1, 2, 3, 601, 603, 604, 1000]) {
    const notes = [];
    const read = [...lines(inPieces(bytes, size), { onGuess: (note) => notes.push(note) })];
    expect(read).toEqual(`${before}£${after}`.trim().split("\n"));
    expect(notes).toEqual([expect.stringContaining("stray bytes")]);
  }
});

test("Windows-1252 that happens to hold a UTF-8 pair stays Windows-1252", () => {
  expect([...lines(Buffer.from("\x84Gru\xdf\x93 f\xfcr", "latin1"))]).toEqual(["„Gruß“ für"]);
});

test("zeros may stand between the members of a gzip file", () => {
  for (const zeros of [1, 511, 5000]) {
    const padded = Buffer.concat([
      gzipSync("a\n"),
      Buffer.alloc(zeros),
      gzipSync("b\n"),
      Buffer.alloc(zeros),
    ]);
    for (const size of [7, padded.length])
      expect([...lines(inPieces(padded, size))]).toEqual(["a", "b"]);
  }
});

test("shared memory is copied before it is decoded, as a browser demands", () => {
  const shared = new Uint8Array(new SharedArrayBuffer(3));
  shared.set(Buffer.from("a,b"));
  for (const input of [shared, shared.buffer, Buffer.from(shared.buffer)]) {
    expect(
      [...byteChunks(input), toBytes(input)].map(({ buffer }) => buffer instanceof ArrayBuffer),
    ).toEqual([true, true]);
    expect([...lines(input)]).toEqual(["a,b"]);
  }
});
