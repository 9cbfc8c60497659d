import { convolution, multiply } from "@grpda/linalg";
import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { deblur, denoise } from "../../src/index.js";
import {
  drawn,
  LOPSIDED,
  mapped,
  misfit,
  noisy,
  psnr,
  shapes,
  variation,
  withBounds,
} from "./support.js";

const blurred = (image, kernel, boundary?) => ({
  ...image,
  data: multiply(convolution(image, kernel, { boundary }), image.data),
});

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

test("a damping pulls towards the input, by the closed form where the blur is only a factor", () => {
  const data = [0.2, 0.8];
  // u = b/2 ± weight/(4 + damping)
  const result = deblur(data, { kernel: [2], weight: 0.1, damping: 1, tolerance: 1e-12 });
  expect(result).toMatchObject({ status: "optimal", damping: 1 });
  expectClose(result.image.data, [0.12, 0.38], 1e-6);
  expect(() => deblur(data, { kernel: [1], damping: -1 })).toThrow("damping is -1");
  expect(() => deblur(data, { kernel: [1], damping: "auto", loss: "l1" })).toThrow(
    "only to the loss",
  );
});
