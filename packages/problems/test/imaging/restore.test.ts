import { checkAdjoint, convolution, multiply, radon } from "@grpda/linalg";
import { describe, expect, test } from "vitest";
import { expectClose, maxAbs } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { symmetrizedGradient } from "../../src/imaging/symmetrized-gradient.js";
import { deblur, denoise, inpaint, reconstruct } from "../../src/index.js";
import {
  drawn,
  mapped,
  misfit,
  noisy,
  phantom,
  phantomSinogram,
  psnr,
  recheckedGap,
  shapes,
  variation,
  withBounds,
} from "./support.js";

const blurred = (image, kernel, boundary?) => ({
  ...image,
  data: multiply(convolution(image, kernel, { boundary }), image.data),
});
const LOPSIDED = [
  [0.1, 0, 0],
  [0, 0.5, 0.3],
  [0, 0.1, 0],
];

test("the symmetrised gradient has its adjoint", () => {
  for (const [width, height] of [
    [1, 5],
    [5, 1],
    [2, 2],
    [6, 4],
  ]) {
    expect(() => checkAdjoint(symmetrizedGradient({ width, height, channels: 2 }))).not.toThrow();
  }
});

describe("deblur", () => {
  test("beats the blurred picture, and denoising it, by 6 dB", () => {
    const truth = shapes(40, 32);
    const bell = Array.from({ length: 13 }, (_, i) => Math.exp(-((i - 6) ** 2) / 4.5));
    const input = noisy(
      blurred(
        truth,
        bell.map((a) => bell.map((b) => (a * b) / (4.5 * Math.PI))),
      ),
      0.005,
    );
    const result = deblur(input, { sigma: 1.5, maxIterations: 1000 });
    expect(result).toMatchObject({ status: "optimal", certificate: "gap" });
    const naive = Math.max(psnr(input, truth), psnr(denoise(input).image, truth));
    expect(psnr(result.image, truth)).toBeGreaterThan(naive + 6);
  });

  test.each(["squared", "l1", "poisson"] as const)("with the %s loss has a true gap", (loss) => {
    const input = mapped(noisy(blurred(shapes(8, 7, 2), LOPSIDED, "periodic"), 0.02), Math.abs);
    for (const regularizer of ["tv", "tgv"] as const) {
      const options = {
        kernel: LOPSIDED,
        boundary: "periodic",
        loss,
        regularizer,
        tolerance: 1e-5,
      } as const;
      const result = withBounds((watch) => deblur(input, { ...options, ...watch }));
      expect(result.status).toBe("optimal");
      expect(result.highestBound).toBeLessThanOrEqual(result.objective);
      if (regularizer === "tgv") continue;
      const fit = misfit(blurred(result.image, LOPSIDED, "periodic"), input, loss);
      expect(result.objective).toBeCloseTo(fit + result.weight * variation(result.image), 9);
    }
  });

  test("with no blur is denoising, on any range", () => {
    const { image } = deblur([0, 200, 0, 200], {
      kernel: [2],
      weight: 40,
      range: [0, 255],
      tolerance: 1e-9,
    });
    expectClose(image.data, [10, 80, 20, 90], 1e-2);
  });

  test("ends on a flat picture", () => {
    expect(
      deblur(
        drawn(9, 9, 1, () => 0.3),
        { sigma: 1, maxIterations: 100 },
      ).status,
    ).toBe("optimal");
  });

  test.each([
    [undefined, "either sigma or kernel"],
    [{ sigma: 1, kernel: [1] }, "either sigma or kernel"],
    [{ sigma: 50 }, "sigma is 50"],
    [{ kernel: [1, -1] }, "kernel sums to 0"],
    [{ kernel: [[1], [Number.NaN]] }, "NaN"],
    [{ sigma: 1, range: [1, 0] }, "range is [1, 0]"],
    [{ sigma: 1, boundary: "wrap" }, 'boundary is "wrap"'],
    [{ sigma: 1, range: [0, 0.1] }, "give the range of the samples"],
  ])("refuses %j", (options, message) => {
    expect(() => deblur([0, 1, 0, 1], options as never)).toThrow(message);
  });
});

describe("inpaint", () => {
  const truth = shapes(32, 24, 3);
  const random = seeded(2);
  const mask = Array.from(
    { length: 32 * 24 },
    (_, pixel) => random.uniform() < 0.4 || pixel % 32 === 10,
  );
  const filledWith = (image, fill) =>
    mapped(image, (value, i) => (mask[Math.floor(i / 3)] ? fill : value));

  test.each(["tv", "anisotropic", "huber", "tgv"] as const)(
    "by %s beats the mean, and keeps what is known",
    (regularizer) => {
      const result = withBounds((watch) =>
        inpaint(filledWith(truth, Number.NaN), { mask, regularizer, ...watch }),
      );
      expect(result.status).toBe("optimal");
      expect(result.highestBound).toBeLessThanOrEqual(result.objective);
      expect(filledWith(result.image, 0).data).toEqual(filledWith(truth, 0).data);
      expect(psnr(result.image, truth)).toBeGreaterThan(psnr(filledWith(truth, 0.3), truth) + 7);
    },
  );

  test("solving in the holes is the limit of a vanishing weight on the whole", () => {
    const [small, holes] = [shapes(10, 8, 2), mask.slice(0, 80)];
    const exact = inpaint(small, { mask: holes, tolerance: 1e-5 });
    const soft = inpaint(small, { mask: holes, weight: 1e-5, tolerance: 1e-5 });
    expect(soft.objective / 1e-5 / variation(exact.image)).toBeCloseTo(1, 3);
  });

  test("with a weight also denoises", () => {
    const { image, status } = inpaint(noisy(truth, 0.1), { mask, weight: 0.1 });
    expect(status).toBe("optimal");
    expect(psnr(image, truth)).toBeGreaterThan(
      psnr(inpaint(noisy(truth, 0.1), { mask }).image, truth) + 3,
    );
  });

  test("TGV carries a slope across a gap, and an empty mask changes nothing", () => {
    const options = { mask: [0, 0, 1, 1, 1, 0, 0], regularizer: "tgv" } as const;
    expectClose(inpaint([0, 1, 9, 9, 9, 5, 6], options).image.data, [0, 1, 2, 3, 4, 5, 6], 1e-6);
    const whole = inpaint([0, 1, 0.5], { mask: [0, 0, 0] });
    expect(whole).toMatchObject({ status: "optimal", image: { data: Float64Array.of(0, 1, 0.5) } });
  });

  test.each([
    [undefined, "mask is undefined"],
    [{ mask: [0] }, "each of the 2 pixels"],
    [{ mask: [0, 255] }, "mask[1] is 255"],
    [{ mask: [1, true] }, "every pixel"],
  ])("refuses %j", (options, message) => {
    expect(() => inpaint([0, 1], options as never)).toThrow(message);
  });
});

describe("reconstruct", () => {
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
    expect(() => reconstruct(empty, { width: 30 })).toThrow("no ray passes");
  });
});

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
