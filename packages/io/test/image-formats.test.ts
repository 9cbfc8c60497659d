import { runInNewContext } from "node:vm";
import { inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import {
  InputError,
  readImage,
  readJpeg,
  readPng,
  readTiff,
  writeJpeg,
  writeNpy,
  writePng,
  writeTiff,
} from "../src/index.js";
import fixtures from "./fixtures/picture-files.json" with { type: "json" };

const NAMES = Object.keys(fixtures.files);
const fileOf = (name) => Buffer.from(fixtures.files[name].file, "base64");
const profileOf = (space) =>
  Uint8Array.from(Buffer.from(`${"-".repeat(16)}${space}${"-".repeat(70_000)}`));

function waves(width, height, channels) {
  const data = new Float64Array(width * height * channels).map((_, i) => {
    const pixel = Math.floor(i / channels);
    return (
      0.5 + 0.4 * Math.sin(0.3 * (pixel % width) + 0.2 * Math.floor(pixel / width) + (i % channels))
    );
  });
  return { width, height, channels, data };
}

/** The TIFF with one field of its first page changed, or added in place of the resolution's unit. */
function withField(file, tag, value) {
  const bytes = Buffer.from(file);
  const start = bytes.readUInt32LE(4);
  const entries = Array.from({ length: bytes.readUInt16LE(start) }, (_, k) => start + 2 + 12 * k);
  const find = (wanted) => entries.find((at) => bytes.readUInt16LE(at) === wanted);
  const at = find(tag) ?? find(296);
  bytes.writeUInt16LE(tag, at);
  bytes.set([4, 0, 1, 0, 0, 0], at + 2);
  bytes.writeUInt32LE(value, at + 8);
  return bytes;
}

describe.each(NAMES)("%s", (name) => {
  test("has the samples that its writer was given", () => {
    const { samples, tolerance, shape } = fixtures.files[name];
    const image = readImage(fileOf(name));
    expect(image).toMatchObject(shape);
    const expected = new Float32Array(
      new Uint8Array(inflateSync(Buffer.from(samples, "base64"))).buffer,
    );
    expectClose(image.data, expected, tolerance + 1e-7);
  });

  test("is read whole or refused, however it is damaged", () => {
    const [file, random] = [fileOf(name), seeded(name.length)];
    for (let run = 0; run < Number(process.env.DAMAGE_RUNS ?? 100); run++) {
      const damaged = Buffer.from(
        run % 5 === 0 ? file.subarray(0, random.integer(0, file.length)) : file,
      );
      for (let k = run % 5; k > 0; k--) {
        // Headers stand near one end or the other.
        const at = (random.integer(-300, 300) + 2 * file.length) % file.length;
        damaged[at] = [0, 1, 255, random.integer(0, 255)][random.integer(0, 3)];
      }
      try {
        const { width, height, depth = 1, channels, data } = readImage(damaged);
        expect(data.length).toBe(width * height * depth * channels);
      } catch (error) {
        expect(error, `run ${run}`).toBeInstanceOf(InputError);
      }
    }
  });
});

describe("a JPEG's header", () => {
  const claiming = (side) => {
    const noise = seeded(1)
      .vector(3 * 256 * 256)
      .map((value) => 0.5 + value / 8);
    const file = Buffer.from(writeJpeg({ width: 256, height: 256, channels: 3, data: noise }));
    for (const offset of [5, 7]) file.writeUInt16BE(side, file.indexOf("ffc0", 0, "hex") + offset);
    return file;
  };
  test("is not believed if it claims more pixels than follow, or fewer", () => {
    expect(() => readJpeg(claiming(6000))).toThrow("does not hold the 6000×6000 pixels");
    expect(() => readJpeg(claiming(128))).toThrow("holds more than the 128×128 pixels");
  });

  test("cannot ask for a scan twice", () => {
    const file = fileOf("progressive-422.jpg");
    const last = file.subarray(file.lastIndexOf("ffda", -1, "hex"));
    expect(() => readJpeg(Buffer.concat([file.subarray(0, -2), last]))).toThrow("out of order");
  });
});

describe("readTiff", () => {
  const plain = writeTiff(waves(5, 4, 1));
  const stack = writeTiff({ ...waves(5, 4, 1), height: 2, depth: 2 });
  const circle = Buffer.from(plain);
  const first = circle.readUInt32LE(4);
  circle.writeUInt32LE(first, first + 2 + 12 * circle.readUInt16LE(first));
  const described = (from, to) =>
    Buffer.from(fileOf("imagej.tif").toString("latin1").replace(from, to), "latin1");
  test.each([
    [/above the limit/, withField(plain, 256, 1e9)],
    [/does not hold the 9000000×4 pixels/, withField(plain, 256, 9e6)],
    [/compression \(fax\)/, withField(plain, 259, 4)],
    [/colour space \(8\)/, withField(plain, 262, 8)],
    [/of 24 bits/, withField(plain, 258, 24)],
    [/camera's raw picture/, withField(plain, 50706, 1)],
    [/page 2 of the TIFF differs/, withField(stack, 256, 4)],
    [/run in a circle/, circle],
    [/2 stacks of 3 slices/, described("channels=2", "\n\nframes=2")],
    [/describes 8 pages, but holds 6/, described("slices=3", "slices=4")],
    [/not a TIFF/, fileOf("rgb.npy")],
  ])("refuses: %s", (message, file) => {
    expect(() => readTiff(file)).toThrow(message);
  });

  test("passes over a thumbnail", () => {
    const file = fileOf("float-stack.tif");
    expect(readTiff(withField(file, 254, 1))).toMatchObject({
      depth: 2,
      data: readTiff(file).data.slice(45),
    });
  });
});

describe("the writers", () => {
  test.each(NAMES.filter((name) => !/jpg|twelve|inks/.test(name)))("lose nothing of %s", (name) => {
    const { spacing, unit: _unit, ...image } = readImage(fileOf(name));
    expect(readImage(writeNpy(image))).toEqual(image);
    const written = readTiff(writeTiff({ ...image, spacing, unit: "µm" }));
    expect(written).toMatchObject({ ...image, ...(spacing && { unit: "µm" }) });
    expectClose(written.spacing ?? [], spacing ?? [], 1e-9);
  });

  test("keep a result's floating point, and shapes that look like others", () => {
    const values = Float64Array.from({ length: 30 }, (_, i) => 100 * i - 0.25);
    for (const shape of [
      { width: 3, height: 2, depth: 5 },
      { width: 3, height: 2, channels: 5 },
      { width: 30, height: 1 },
    ]) {
      for (const write of [writeNpy, writeTiff]) {
        expect(readImage(write({ ...shape, data: values }))).toMatchObject({
          ...shape,
          data: values,
        });
      }
    }
  });

  test.each([1, 3])("a JPEG of %i channels comes nearer as its quality rises", (channels) => {
    const image = waves(21, 13, channels);
    for (const [quality, levels] of [
      [50, 24],
      [95, 5],
      [100, 3],
    ]) {
      expectClose(readJpeg(writeJpeg(image, { quality })).data, image.data, levels / 255);
    }
  });

  test("carry a profile only with the channels that it is for", () => {
    for (const write of [writePng, writeJpeg, writeTiff]) {
      const profile = profileOf("RGB ");
      expect(readImage(write({ ...waves(2, 2, 3), profile })).profile).toEqual(profile);
      expect(write({ ...waves(2, 2, 1), profile })).toEqual(write(waves(2, 2, 1)));
    }
    const grey = Buffer.from(writeJpeg({ ...waves(2, 2, 1), profile: profileOf("GRAY") }));
    grey.write("RGB ", grey.indexOf("GRAY"));
    expect(readJpeg(grey).profile).toBeUndefined();
  });

  test("keep a linear picture as bright as it was", () => {
    const chromaticities = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
    const linear = { width: 1, height: 1, data: Float64Array.of(0.2), gamma: 1, chromaticities };
    expect(readPng(writePng(linear))).toMatchObject(linear);
    expectClose(readJpeg(writeJpeg(linear)).data, [0.2 ** (1 / 2.2)], 1 / 255);
  });

  test("take bytes of any kind, and from any realm, for what they are", () => {
    const bytes = [0, 51, 102, 255];
    const foreign = runInNewContext("Uint8ClampedArray").from(bytes);
    const deep = Uint16Array.from(bytes, (byte) => 257 * byte);
    for (const data of [foreign, Buffer.from(bytes), Uint8Array.from(bytes), deep]) {
      for (const write of [writePng, writeTiff, writeNpy]) {
        expect([...readImage(write({ width: 2, height: 2, data })).data]).toEqual([0, 0.2, 0.4, 1]);
      }
    }
    expect([...readPng(writePng({ width: 2, height: 1, data: Uint8Array.of(0, 1) })).data]).toEqual(
      [0, 1],
    );
  });

  test.each([
    [/would come out white/, () => writePng({ width: 4, height: 4, data: new Array(16).fill(90) })],
    [/stack of 2 slices/, () => writePng({ width: 1, height: 1, depth: 2, data: [0, 1] })],
    [/partly transparent/, () => writeJpeg(waves(2, 2, 4))],
    [/quality is 0/, () => writeJpeg(waves(2, 2, 1), { quality: 0 })],
    [/at most 65535 pixels/, () => writeJpeg(waves(65_536, 1, 1))],
    [/spacing must be/, () => writeTiff({ ...waves(2, 2, 1), spacing: [1, 0] })],
  ])("refuse: %s", (message, write) => {
    expect(write).toThrow(message);
  });
});
