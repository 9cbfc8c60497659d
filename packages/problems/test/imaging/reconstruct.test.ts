import { multiply, radon } from "@grpda/linalg";
import { expect, test } from "vitest";
import { maxAbs } from "#testing/arithmetic";
import { reconstruct } from "../../src/index.js";
import {
  drawn,
  mapped,
  misfit,
  noisy,
  phantom,
  phantomSinogram,
  psnr,
  shapes,
  variation,
  withBounds,
} from "./support.js";

test("from 60 noisy views beats filtered back-projection", () => {
  const [truth, scan] = [phantom(64), noisy(phantomSinogram(64, 60), 0.5)];
  const naive = psnr(reconstruct(scan, { maxIterations: 0 }).image, truth);
  const result = reconstruct(scan, { tolerance: 1e-2, maxIterations: 600 });
  expect(result).toMatchObject({ status: "optimal", image: { width: 64, height: 64 } });
  expect(naive).toBeGreaterThan(22);
  expect(psnr(result.image, truth)).toBeGreaterThan(naive + 2);
});

test("has a true gap, with or without a range, in any geometry", () => {
  const truth = mapped(shapes(10, 8), (value) => 50 * value);
  const geometry = { angles: [0.1, 0.5, 1.3, 2, 2.9], spacing: 0.5 };
  const A = radon(truth, geometry);
  const project = ({ data }) => ({ width: A.rows / 5, height: 5, data: multiply(A, data) });
  const scan = noisy(project(truth), 1);
  const options = { ...geometry, width: 10, height: 8, weight: 2, tolerance: 1e-6 };
  const result = withBounds((watch) => reconstruct(scan, { ...options, ...watch }));
  expect(result.highestBound).toBeLessThanOrEqual(result.objective);
  expect(result.objective).toBeCloseTo(
    misfit(project(result.image), scan) + 2 * variation(result.image),
    7,
  );
  expect(
    reconstruct(scan, { ...options, range: [0, 100] }).objective / result.objective,
  ).toBeCloseTo(1, 5);
  expect(maxAbs(reconstruct(scan, { ...options, range: [0, 20] }).image.data)).toBe(20);
});

test("of nothing is nothing, and refuses what does not fit", () => {
  const empty = drawn(6, 2, 1, () => 0);
  expect(reconstruct(empty)).toMatchObject({ status: "optimal", objective: 0 });
  expect(() => reconstruct(empty, { angles: [0] })).toThrow("each of the 2 rows");
  expect(() => reconstruct(empty, { height: -1 })).toThrow("height is -1");
  expect(() => reconstruct(empty, { width: 30 })).toThrow("no ray passes");
});
