import { radon } from "@grpda/linalg";
import { describe, expect, test } from "vitest";
import { deblur, denoise, inpaint, reconstruct } from "../../src/index.js";
import { drawn, mapped, noisy, shapes } from "./support.js";

/** A signal that is aborted once it has been read this many times. */
function abortedAfter(reads: number) {
  return {
    get aborted(): boolean {
      return reads-- <= 0;
    },
  } as AbortSignal;
}

const isSame = (a, b): boolean => a.every((value, i) => value === b[i]);

test("bytes and singles give what their doubles give", () => {
  const picture = mapped(noisy(shapes(50, 36, 3), 0.05), Math.abs);
  const bytes = new Uint8ClampedArray(picture.data.map((value) => 255 * value));
  const singles = new Float32Array(picture.data);
  for (const [data, white] of [
    [bytes, 255],
    [singles, 1],
  ] as const) {
    const doubles = Float64Array.from(data, (value) => value / white);
    for (const solver of [
      (image) => denoise(image, { tolerance: 1e-3, tile: 40 }),
      (image) => denoise(image, { loss: "poisson", maxIterations: 5 }),
      (image) => deblur(image, { sigma: 1, damping: "auto", tile: 40, maxIterations: 20 }),
    ]) {
      const [narrow, wide] = [data, doubles].map((data) => solver({ ...picture, data }));
      expect(narrow.weight / wide.weight).toBeCloseTo(1, 10);
      expect(narrow.objective / wide.objective).toBeCloseTo(1, 6);
    }
  }
});

describe("a large picture that is out of time", () => {
  const large = drawn(1500, 1400, 1, (x, y) => ((x * y) % 7) / 7);
  const mask = new Uint8Array(large.data.length).fill(1, 5000, 5010);
  const late = { status: "time-limit", gap: undefined, objective: Number.NaN, iterations: 0 };

  test.each([
    ["in tiles", () => denoise(large, { tolerance: 1e-3, timeLimit: 0 })],
    ["whole", () => denoise(large, { loss: "l1", timeLimit: 0 })],
    ["blurred", () => deblur(large, { sigma: 1, timeLimit: 0 })],
  ])("comes back as it is, with no certificate: %s", (_, solver) => {
    const result = solver();
    expect({ ...result, image: undefined, dual: undefined }).toMatchObject(late);
    expect(result.image.data.every((value, i) => Math.abs(value - large.data[i]) < 1e-12)).toBe(
      true,
    );
  });

  test("has its holes filled from their rims", () => {
    const { status, gap, image } = inpaint(large, { mask, content: "photograph", timeLimit: 0 });
    expect([status, gap]).toEqual(["time-limit", undefined]);
    expect(isSame(image.data.subarray(0, 5000), large.data)).toBe(true);
    expect(Math.max(...image.data.subarray(5000, 5010))).toBeGreaterThan(0);
  });
});

test.each(["auto", "pda-l"] as const)(
  "a long scan is broken off within an iteration, and keeps its work: %s",
  (method) => {
    const truth = shapes(100, 100);
    const A = radon(truth, { angles: 1700, detectors: 142 });
    const sinogram = { width: 142, height: 1700, data: new Float64Array(A.rows) };
    A.apply(truth.data, sinogram.data);
    const options = { method, center: 70.5, range: [0, 1] } as const;
    const start = reconstruct(sinogram, { ...options, timeLimit: 0 });
    expect([start.status, start.products]).toEqual(["time-limit", 0]);
    const { status, gap, image } = reconstruct(sinogram, { ...options, signal: abortedAfter(24) });
    expect([status, gap]).toEqual(["stopped", undefined]);
    expect(image.data.every((value) => value >= 0 && value <= 1)).toBe(true);
    expect(isSame(image.data, start.image.data)).toBe(false);
  },
);
