import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { readImage, readJpeg, writeJpeg } from "@grpda/io";
import { convolution, multiply } from "@grpda/linalg";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { dataPath, describeWithData } from "#testing/reference-data";
import { deblur, denoise, estimateNoise, inpaint, toRgba } from "../../src/index.js";
import { drawn, mapped, noisy, psnr, shapes } from "./support.js";

const example = (name) =>
  readImage(readFileSync(new URL(`../../../../examples/${name}.png`, import.meta.url)));
const quick = { tolerance: 1e-2 };

function bell(sigma) {
  const line = Array.from(
    { length: 17 },
    (_, i) => Math.exp(-(((i - 8) / sigma) ** 2) / 2) / (sigma * Math.sqrt(2 * Math.PI)),
  );
  return line.map((a) => line.map((b) => a * b));
}
const blurred = (image, sigma) => ({
  ...image,
  data: multiply(convolution(image, bell(sigma)), image.data),
});

describe("noise that is smeared over several pixels", () => {
  const truth = example("camera");
  // Blurring by σ divides the deviation of white noise by 2σ√π.
  const grain = blurred(
    noisy(
      mapped(truth, () => 0),
      0.03 * 2 * 0.8 * Math.sqrt(Math.PI),
    ),
    0.8,
  );
  const input = mapped(truth, (value, i) => value + grain.data[i]);

  test("is seen, and removed within half a decibel of the best weight", () => {
    expect(Math.abs(estimateNoise(input) / 0.03 - 1)).toBeLessThan(0.25);
    const { image, weight } = denoise(input, quick);
    const others = [0.5, 2].map((factor) =>
      psnr(denoise(input, { weight: factor * weight, ...quick }).image, truth),
    );
    expect(psnr(image, truth)).toBeGreaterThan(psnr(input, truth) + 1.5);
    expect(psnr(image, truth)).toBeGreaterThan(Math.max(...others) - 0.5);
  });

  test("is not hidden by a black border, and follows the units", () => {
    const framed = mapped(input, (value, i) => (i < 40 * input.width ? 0 : value));
    expect(estimateNoise(framed)).toBeGreaterThan(0.02);
    expect(estimateNoise(mapped(input, (value) => 2 ** 40 * value)) / 2 ** 40).toBeCloseTo(
      estimateNoise(input),
      10,
    );
  });

  test.each([
    ["a fine chessboard", (x, y) => 0.2 + 0.6 * (((x >> 2) + (y >> 2)) % 2)],
    ["stripes", (x, y) => 0.5 + 0.3 * Math.sin(x + 0.5 * y)],
    ["rings", (x, y) => 0.5 + 0.3 * Math.sin((x * x + y * y) / 150)],
  ])("is not seen in %s", (_, shade) => {
    const pattern = drawn(96, 96, 1, shade);
    for (const sigma of [0.02, 0.1]) {
      const spoilt = noisy(pattern, sigma);
      expect(psnr(denoise(spoilt, quick).image, pattern)).toBeGreaterThan(
        psnr(spoilt, pattern) - 1,
      );
    }
  });

  test("is not seen in pebbles", () => {
    const field = blurred(
      noisy(
        drawn(128, 128, 1, () => 0),
        1,
      ),
      2,
    );
    const pebbles = mapped(field, (value) => 0.5 + 0.3 * Math.tanh(12 * value));
    expect(estimateNoise(noisy(pebbles, 0.02))).toBeLessThan(0.03);
  });
});

test.each([
  [0.7, 0.04, undefined],
  [1, 0.02, 50],
  [2, 0.01, 75],
  [2, 0, 50],
])(
  "a blur of %d with noise %d and JPEG quality %s is deblurred for the better",
  (sigma, noise, quality) => {
    const truth = example("camera");
    const spoilt = noisy(blurred(truth, sigma), noise);
    const input = quality ? readJpeg(writeJpeg(spoilt, { quality })) : spoilt;
    expect(psnr(deblur(input, { sigma, ...quick }).image, truth)).toBeGreaterThan(
      psnr(input, truth) + 1,
    );
  },
);

describe("deblurring with the damping that the command uses", () => {
  const options = { regularizer: "huber", smoothing: 0.007, chroma: 2, damping: "auto" } as const;
  const rounded = (image) => mapped(image, (value) => Math.round(255 * value) / 255);
  const gain = (input, truth, sigma) =>
    psnr(rounded(deblur(input, { sigma, ...options }).image), truth) - psnr(input, truth);

  test("leaves a picture alone that the blur hardly changed", () => {
    const truth = rounded(blurred(example("camera"), 3));
    expect(gain(rounded(blurred(truth, 0.7)), truth, 0.7)).toBeGreaterThan(-0.01);
  });

  test("does not raise smeared noise", () => {
    const truth = example("cat");
    const grain = blurred(
      noisy(
        mapped(truth, () => 0),
        0.08,
      ),
      1,
    );
    const input = rounded(mapped(blurred(truth, 1), (value, i) => value + grain.data[i]));
    expect(gain(input, truth, 1)).toBeGreaterThan(0);
  });

  test("does not raise the noise of a grey JPEG, which has no white floor left", () => {
    const truth = blurred(example("camera"), 1);
    const grain = blurred(
      noisy(
        mapped(truth, () => 0),
        0.07,
      ),
      1.2,
    );
    const spoilt = mapped(blurred(truth, 1), (value, i) => value + grain.data[i]);
    expect(gain(readJpeg(writeJpeg(spoilt, { quality: 90 })), truth, 1)).toBeGreaterThan(0);
  });

  test("follows the units", () => {
    const input = rounded(blurred(example("camera"), 1));
    const [unit, scaled] = [1, 1024].map((white) =>
      deblur(
        mapped(input, (value) => white * value),
        { sigma: 1, damping: "auto", range: [0, white], maxIterations: 0 },
      ),
    );
    expectClose([scaled.weight / 1024, scaled.damping], [unit.weight, unit.damping]);
  });
});

describe("inpainting by content", () => {
  const blot = (width, height) =>
    drawn(width, height, 1, (x, y) => Number(Math.hypot(x - width / 2, y - height / 2) < 5)).data;

  test("carries slanting stripes through a hole, where total variation flattens them", () => {
    const truth = drawn(
      40,
      40,
      2,
      (x, y, c) => 0.5 + 0.3 * Math.sin(0.5 * x + (0.3 + 0.02 * c) * y),
    );
    const mask = blot(40, 40);
    const result = inpaint(truth, { mask, content: "auto" });
    expect(result).toMatchObject({ status: "optimal", content: "photograph", certificate: "gap" });
    expect(psnr(result.image, truth)).toBeGreaterThan(
      psnr(inpaint(truth, { mask }).image, truth) + 10,
    );
    const known = (image) => image.data.filter((_, i) => !mask[i >> 1]);
    expect(known(result.image)).toEqual(known(truth));
  });

  test("keeps a plane, also at the border, and the sharp edge of a drawing", () => {
    const plane = drawn(24, 24, 1, (x, y) => (x + 2 * y) / 80);
    expectClose(
      inpaint(plane, { mask: blot(24, 24), content: "photograph", tolerance: 1e-9 }).image.data,
      plane.data,
      1e-3,
    );
    const corner = drawn(24, 24, 1, (x, y) => Number(x + y < 2)).data;
    expectClose(
      inpaint(plane, { mask: corner, content: "photograph" }).image.data,
      plane.data,
      0.03,
    );
    const flag = drawn(24, 24, 1, (x) => Number(x < 12));
    const result = inpaint(flag, { mask: blot(24, 24), content: "auto", tolerance: 1e-6 });
    expect(result.content).toBe("drawing");
    expectClose(result.image.data, flag.data, 0.01);
  });

  test.each(["auto", "photograph"] as const)("ends on one flat colour as %s", (content) => {
    const result = inpaint(
      drawn(24, 24, 1, () => 0.4),
      { mask: blot(24, 24), content, maxIterations: 100 },
    );
    expect(result.status).toBe("optimal");
    expectClose(result.image.data, new Array(576).fill(0.4));
  });

  test("takes the regulariser that is named", () => {
    const options = { mask: blot(160, 128), maxIterations: 0, regularizer: "huber" } as const;
    expect(inpaint(example("cat"), { ...options, content: "auto" }).content).toBe("drawing");
    expect(() => inpaint(example("cat"), { ...options, content: "photograph" })).toThrow(
      "takes no weight",
    );
  });
});

test("pixels come back as they went in, from any array of bytes", () => {
  const bytes = toRgba(shapes(6, 5, 3));
  for (const data of [
    Buffer.from(bytes),
    Uint8Array.from(bytes),
    runInNewContext("Uint8ClampedArray").from(bytes),
  ]) {
    expect(toRgba(denoise({ width: 6, height: 5, data }, { weight: 0 }).image)).toEqual(bytes);
  }
  const counts = { width: 2, data: Uint8Array.of(20, 200) };
  expectClose(
    deblur(counts, { kernel: [1], weight: 10, range: [0, 255], tolerance: 1e-9 }).image.data,
    [30, 190],
    0.01,
  );
  expect(() => toRgba(mapped(shapes(6, 5), (value) => 255 * value))).toThrow(
    "would come out white",
  );
});

describeWithData("photographs with a camera's own noise", () => {
  test.each(["5dmark3_iso3200_1", "d800_iso1600_2", "d800_iso6400_1"])("%s gains 2 dB", (name) => {
    const [input, truth] = ["noisy", "clean"].map((kind) =>
      readImage(readFileSync(dataPath(`photos/${name}-${kind}.png`))),
    );
    expect(psnr(denoise(input, quick).image, truth)).toBeGreaterThan(psnr(input, truth) + 2);
  });
});
