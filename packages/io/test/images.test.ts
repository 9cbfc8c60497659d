import { readFileSync } from "node:fs";
import { crc32, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { InputError, readImage, readJpeg, readPng, writePng } from "../src/index.js";
import fixtures from "./fixtures/pictures.json" with { type: "json" };

const word = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
const fileOf = (name) => Buffer.from(fixtures.pictures[name].file, "base64");

function png({ width, height, depth = 8, type = 0, interlaced = 0 }, chunks) {
  const header = [...word(width), ...word(height), depth, type, 0, 0, interlaced];
  const framed = Object.entries({ IHDR: header, ...chunks, IEND: [] }).flatMap(([name, body]) => {
    const typed = Buffer.concat([Buffer.from(name), Buffer.from(body as number[])]);
    return [word(typed.length - 4), typed, word(crc32(typed))];
  });
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...framed]);
}

/** The pass of each pixel of an 8×8 block, as the PNG standard draws it. */
const ADAM7 = "16462646 77777777 56565656 77777777 36463646 77777777 56565656 77777777".split(" ");

/** A slow encoder of rows of pixels, which takes the five filters in turn. */
function encode(rows, depth, interlaced) {
  const step = Math.ceil((rows[0][0].length * depth) / 8);
  const out: number[] = [];
  let count = 0;
  for (const pass of interlaced ? "1234567" : "1") {
    let above: number[] = [];
    for (const [r, row] of rows.entries()) {
      const pixels = row.filter((_, c) => !interlaced || ADAM7[r % 8][c % 8] === pass);
      if (pixels.length === 0) continue;
      const bits = pixels.flat().map((sample) => sample.toString(2).padStart(depth, "0"));
      const line = bits
        .join("")
        .match(/.{1,8}/g)
        .map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
      const filter = count++ % 5;
      const differences = line.map((byte, i) => {
        const [a, b, c] = [line[i - step] ?? 0, above[i] ?? 0, above[i - step] ?? 0];
        const [paeth] = [a, b, c].sort((p, q) => Math.abs(a + b - c - p) - Math.abs(a + b - c - q));
        return byte - [0, a, b, Math.floor((a + b) / 2), paeth][filter];
      });
      out.push(filter, ...differences);
      above = line;
    }
  }
  return deflateSync(Buffer.from(out));
}

describe("readPng", () => {
  const kinds = [
    ...[1, 2, 4, 8, 16].map((depth) => ({ type: 0, channels: 1, depth })),
    ...[8, 16].flatMap((depth) => [
      { type: 4, channels: 2, depth },
      { type: 2, channels: 3, depth },
      { type: 6, channels: 4, depth },
    ]),
  ];
  test.each(kinds)(
    "reads colour type $type at $depth bits, interlaced or not",
    ({ type, channels, depth }) => {
      const random = seeded(depth + type);
      const white = 2 ** depth - 1;
      const list = (length, entry) => Array.from({ length }, entry);
      for (const [width, height] of [
        [1, 1],
        [3, 2],
        [1, 9],
        [13, 11],
      ]) {
        const rows = list(height, () =>
          list(width, () => list(channels, () => random.integer(0, white))),
        );
        for (const interlaced of [0, 1]) {
          const image = readPng(
            png(
              { width, height, depth, type, interlaced },
              { IDAT: encode(rows, depth, interlaced) },
            ),
          );
          expect(image).toMatchObject({
            width,
            height,
            channels,
            hasAlpha: type >= 4,
            bitDepth: Math.max(depth, 8),
          });
          expect([...image.data]).toEqual(rows.flat(2).map((sample) => Number(sample) / white));
        }
      }
    },
  );

  const pair = { width: 2, height: 1 };
  test("turns a transparent colour into alpha, and a palette of greys into grey", () => {
    const IDAT = encode(
      [
        [
          [255, 0, 0],
          [255, 0, 255],
        ],
      ],
      8,
      0,
    );
    const keyed = readPng(png({ ...pair, type: 2 }, { tRNS: [0, 255, 0, 0, 0, 0], IDAT }));
    expect([...keyed.data]).toEqual([1, 0, 0, 0, 1, 0, 1, 1]);
    const chunks = { PLTE: [51, 51, 51, 255, 255, 255], IDAT: encode([[[1], [0]]], 1, 1) };
    const grey = readPng(png({ ...pair, type: 3, depth: 1, interlaced: 1 }, chunks));
    expect([...grey.data]).toEqual([1, 0.2]);
  });

  const IDAT = encode([[[1], [2]]], 8, 0);
  test.each([
    [/100000×100000 pixels.*above the limit/, png({ width: 1e5, height: 1e5 }, { IDAT })],
    [/does not hold the 9000×9000 pixels/, png({ width: 9000, height: 9000 }, { IDAT })],
    [/claims 0×1/, png({ width: 0, height: 1 }, { IDAT })],
    [/more than the 3 bytes/, png(pair, { IDAT: deflateSync(Buffer.alloc(1e6)) })],
    [/damaged in its pixels/, png(pair, { IDAT: [1, 2, 3, 4] })],
    [/damaged in its pixels|cut short/, png(pair, {})],
    [/unknown filter 9/, png(pair, { IDAT: deflateSync(Buffer.from([9, 0, 0])) })],
    [/colour type 2 with 4 bits/, png({ ...pair, type: 2, depth: 4 }, { IDAT })],
    [/palette is missing/, png({ ...pair, type: 3 }, { IDAT })],
    [/colour 1, which its palette lacks/, png({ ...pair, type: 3 }, { PLTE: [1, 2, 3], IDAT })],
    [/unknown type "CgBI"/, png(pair, { CgBI: [0], IDAT })],
    [/not a PNG/, fileOf("grey")],
  ])("refuses: %s", (message, file) => {
    expect(() => readPng(file)).toThrow(message);
  });

  test("refuses every change of one byte before the end marker", () => {
    const file = png(pair, { IDAT });
    for (let i = 0; i < file.length - 12; i++) {
      expect(() => readPng(file.with(i, file[i] ^ 16)), `byte ${i}`).toThrow(InputError);
    }
  });
});

describe("readImage", () => {
  test.each(Object.entries(fixtures.pictures))(
    "agrees with Pillow: %s",
    (name, { samples, file: _, ...shape }) => {
      const image = readImage(fileOf(name));
      expect(image).toMatchObject(shape);
      // JPEG leaves rounding, and the way to enlarge subsampled colour, to the decoder.
      const levels = name.startsWith("png") ? 1e-9 : name === "subsampled" ? 8 : 3;
      expectClose(
        image.data.map((value) => 255 * value),
        Buffer.from(samples, "base64"),
        levels,
      );
    },
  );

  test.each(["baseline", "progressive", "png palette"])("refuses every truncation: %s", (name) => {
    const file = fileOf(name);
    for (let end = 0; end < file.length; end++) {
      expect(() => readImage(file.subarray(0, end)), `${end} bytes`).toThrow(InputError);
    }
  });

  test("sees through gzip, and names what it cannot read", () => {
    expect(readImage(gzipSync(fileOf("grey")))).toEqual(readJpeg(fileOf("grey")));
    expect(() => readImage("GIF89a")).toThrow("neither a PNG nor a JPEG");
  });

  test.each([
    [/65535×65535 pixels.*above the limit/, 5, [255, 255, 255, 255]],
    [/does not hold the 8192×8192 pixels/, 5, [32, 0, 32, 0]],
    [/12 bits a sample/, 4, [12]],
    [/arithmetic-coded/, 1, [0xc9]],
  ])("refuses a JPEG from its header: %s", (message, offset, bytes) => {
    const file = fileOf("baseline");
    file.set(bytes, file.indexOf("ffc0", 0, "hex") + offset);
    expect(() => readJpeg(file)).toThrow(message);
  });
});

describe("writePng", () => {
  test.each([1, 2, 3, 4])("loses nothing of %i channels", (channels) => {
    for (const depth of [8, 16] as const) {
      const [random, white] = [seeded(channels), 2 ** depth - 1];
      const data = Float64Array.from(
        { length: 35 * channels },
        () => random.integer(0, white) / white,
      );
      const image = {
        width: 7,
        height: 5,
        channels,
        data,
        bitDepth: depth,
        hasAlpha: channels % 2 === 0,
      };
      expect(readPng(writePng(image))).toEqual(image);
    }
  });

  test("clips and rounds, takes ImageData, and carries a colour profile over", () => {
    const clipped = readPng(writePng({ width: 3, height: 1, data: [-1, 0.199, 2] }));
    expect([...clipped.data]).toEqual([0, 0.2, 1]);
    const canvas = { width: 1, height: 1, data: Uint8ClampedArray.of(0, 51, 102, 255) };
    expect([...readPng(writePng(canvas)).data]).toEqual([0, 0.2, 0.4, 1]);
    const { profile } = readPng(writePng(readJpeg(fileOf("profile"))));
    expect(profile).toEqual(Uint8Array.from({ length: 40 }, (_, i) => i));
  });

  test("refuses a wrong shape and NaN", () => {
    expect(() => writePng({ width: 2, height: 2, data: [0] })).toThrow("1 entries but needs 2×2×1");
    expect(() => writePng({ width: 2, height: 1, data: [0, Number.NaN] })).toThrow(
      "data[1] is NaN",
    );
  });
});

describeWithData("public pictures", () => {
  test.each(["camera.png", "chelsea.png", "horse.png"])("%s has Pillow's samples", (name) => {
    const { width, height, channels, data } = readPng(readFileSync(dataPath(`images/${name}`)));
    const sums = new Array(channels).fill(0);
    data.forEach((value, i) => {
      const pixel = Math.floor(i / channels);
      sums[i % channels] +=
        (Math.floor(pixel / width) + 1) * ((pixel % width) + 2) * Math.round(255 * value);
    });
    expect(readReference("images")[name]).toMatchObject({
      width,
      height,
      weighted_sum_per_channel: sums,
    });
  });
});
