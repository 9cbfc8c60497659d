import { expect, test } from "vitest";
import { fitScale } from "../src/page/axis.js";
import { formatNumber } from "../src/page/format.js";
import { shrink } from "../src/picture/shrink.js";

test("shrinking averages squares of pixels, and what is left of them at the edges", () => {
  const data = Float64Array.of(1, 10, 3, 30, 5, 50, 3, 30, 5, 50, 9, 90);
  const image = { width: 3, height: 2, channels: 2, data, hasAlpha: true };
  const small = { ...image, width: 2, height: 1, data: Float64Array.of(3, 30, 7, 70) };
  expect(shrink(image, 2)).toEqual(small);
  expect(shrink(image, 3)).toEqual(image);
});

test("a logarithmic axis marks powers of ten, and leaves out what it cannot show", () => {
  const scale = fitScale({ label: "", isLogarithmic: true }, [0, 1e-4, 1, Infinity], 8);
  expect(scale.ticks.map(({ label }) => label)).toEqual(["1e−4", "0.001", "0.01", "0.1", "1"]);
  expect(scale.share(0.01)).toBeCloseTo(0.5, 12);
  expect(Number.isFinite(scale.share(0))).toBe(false);
});

test.each([[[]], [[0]], [[5, 5]]])("an axis of %j still has a range", (values) => {
  const { ticks } = fitScale({ label: "" }, values, 4);
  expect(ticks.length).toBeGreaterThan(1);
  expect(ticks.every(({ share }) => share >= 0 && share <= 1)).toBe(true);
});

test("numbers are rounded for a person", () => {
  const texts = [-0, -1234.56, 1.5e-9].map((value) => formatNumber(value));
  expect(texts).toEqual(["0", "−1,235", "1.5e−9"]);
});
