import { multiply, radon } from "@grpda/linalg";
import { expect, test } from "vitest";
import { maxAbs } from "#testing/arithmetic";
import { estimateCenter, reconstruct } from "../../src/index.js";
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

const half = (views) => Array.from({ length: views }, (_, k) => (Math.PI * k) / views);
function scanOf(image, geometry) {
  const { angles, detectors } = geometry;
  return {
    width: detectors,
    height: angles.length,
    channels: 1,
    data: multiply(radon(image, geometry), image.data),
  };
}

test("certifies a noisy scan within 600 iterations", () => {
  const scan = scanOf(phantom(49), { angles: half(30), detectors: 70 });
  expect(reconstruct(noisy(scan, 0.01 * maxAbs(scan.data)), { maxIterations: 600 }).status).toBe(
    "optimal",
  );
});

test.each([
  ["in the middle", 60, 100, 49.5, 0],
  ["half a ray off", 60, 100, 50, 0],
  ["far off", 60, 100, 41.3, 0.15],
  ["off, of an object wider than the detector", 180, 40, 23, 0.5],
  ["in the middle of such an object", 180, 40, 19.5, 0],
])("finds an axis %s", (_, views, detectors, center, allowed) => {
  const scan = noisy(scanOf(phantom(64), { angles: half(views), detectors, center }), 0.05);
  expect(Math.abs(estimateCenter(scan) - center)).toBeLessThanOrEqual(allowed);
});

test("reconstructs about the axis, whether given or found", () => {
  const truth = phantom(33);
  const scan = scanOf(truth, { angles: half(40), detectors: 48, center: 24 });
  const score = (center) =>
    psnr(reconstruct(scan, { center, weight: 0.01, maxIterations: 100 }).image, truth);
  expect(score(undefined)).toBe(score(24));
  expect(score(24)).toBeGreaterThan(score(23.5) + 10);
  expect(() => reconstruct(scan, { center: 48 })).toThrow("center is 48");
});

test("catches degrees, and takes radians of many turns", () => {
  const truth = phantom(24);
  const start = { maxIterations: 0 };
  for (const views of [20, 37]) {
    const angles = half(views);
    const degrees = angles.map((angle) => (180 * angle) / Math.PI);
    expect(() =>
      reconstruct(scanOf(truth, { angles, detectors: 34 }), { angles: degrees, ...start }),
    ).toThrow("seem to be in degrees");
  }
  const golden = Array.from({ length: 60 }, (_, k) => 1.9416 * k);
  expect(
    psnr(
      reconstruct(scanOf(truth, { angles: golden, detectors: 34 }), { angles: golden, ...start })
        .image,
      truth,
    ),
  ).toBeGreaterThan(20);
});
