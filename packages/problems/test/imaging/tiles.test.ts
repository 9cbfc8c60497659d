import { describe, expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { deblur, denoise, inpaint } from "../../src/index.js";
import { LOPSIDED, mapped, noisy, recheckedGap, shapes } from "./support.js";

describe("tiles", () => {
  const input = noisy(shapes(70, 45, 2), 0.1);
  const counting = (solver) => {
    const counts = new Set();
    const result = solver({ onProgress: ({ tiles }) => tiles && counts.add(tiles.count) });
    return { ...result, counts: [...counts] };
  };

  test("give a gap for the whole picture that can be rechecked", () => {
    const result = counting((watch) => denoise(input, { tile: 25, tolerance: 1e-3, ...watch }));
    expect(result).toMatchObject({ status: "optimal", counts: [6] });
    expect(recheckedGap(result, input)).toBeCloseTo(result.gap, 9);
    expect(result.gap).toBeLessThanOrEqual(1e-3 * result.objective);
  });

  test("grow where the seams spoil it", () => {
    const wide = noisy(shapes(150, 6), 0.1);
    const result = counting((watch) =>
      denoise(wide, { tile: 16, weight: 2, tolerance: 1e-4, ...watch }),
    );
    expect(result.status).toBe("optimal");
    expect(result.counts.slice(0, 2)).toEqual([10, 5]);
    expect(recheckedGap(result, wide)).toBeLessThanOrEqual(1e-4 * result.objective);
  });

  test("with no weight return the picture to the bit, in one round", () => {
    const result = counting((watch) => denoise(input, { tile: 25, weight: 0, ...watch }));
    expect(result).toMatchObject({ status: "optimal", counts: [6], image: { data: input.data } });
  });

  test("keep to the limits", () => {
    const result = denoise(input, { tile: 25, maxIterations: 5 });
    expect(result).toMatchObject({ status: "iteration-limit", iterations: 5 });
    expect(recheckedGap(result, input)).toBeCloseTo(result.gap, 9);
    expect(denoise(input, { tile: 25, timeLimit: 0 }).status).toBe("time-limit");
  });

  test("reckon the gap of the whole where only some of the dual lies on its balls", () => {
    const options = { weight: 0.1, x0: input.data, maxIterations: 0 };
    const y0 = denoise(input, { weight: 0.1, tolerance: 1e-2 }).dual.slice();
    y0.set([0.1 * (1 + 4 * Number.EPSILON), 0, 0, 0], 4 * (70 * 40 + 60));
    const tiled = denoise(input, { ...options, y0, tile: 25 });
    expect(recheckedGap(tiled, input)).toBeCloseTo(tiled.gap, 9);
  });

  const strip = mapped(noisy(shapes(80, 9), 0.03), Math.abs);
  const mask = Array.from({ length: 720 }, (_, pixel) => pixel % 7 === 0);
  test.each([
    ["Poisson denoising", (options) => denoise(strip, { loss: "poisson", ...options })],
    ["deblurring", (options) => deblur(strip, { kernel: LOPSIDED, ...options })],
    ["inpainting", (options) => inpaint(strip, { mask, weight: 0.05, ...options })],
  ])("in %s reckon the same figures as the whole", (_, solver) => {
    const tiled = counting((watch) => solver({ tile: 30, ...watch }));
    // Only a result from tiles has no residuals.
    expect(tiled).toMatchObject({ status: "optimal", primalResidual: Number.NaN });
    const whole = solver({ x0: tiled.image.data, y0: tiled.dual, maxIterations: 0 });
    expectClose([whole.objective, whole.gap], [tiled.objective, tiled.gap], 1e-10);
  });
});
