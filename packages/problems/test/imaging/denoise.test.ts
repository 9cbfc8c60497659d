import { readFileSync } from "node:fs";
import { readPng } from "@grpda/io";
import { describe, expect, test } from "vitest";
import { expectClose, sum } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { dataPath, describeWithData } from "#testing/reference-data";
import { denoise, estimateNoise, InputError, toRgba } from "../../src/index.js";
import {
  drawn,
  mapped,
  misfit,
  noisy,
  psnr,
  recheckedGap,
  shapes,
  variation,
  withBounds,
} from "./support.js";

const exact = { tolerance: 1e-10 };

describe("closed forms", () => {
  const zigzag = [0, 1, 0, 1];
  test.each([[zigzag], [{ width: 4, data: zigzag }], [{ width: 1, height: 4, data: zigzag }]])(
    "(0, 1, 0, 1) with weight 0.1, as %j",
    (image) => {
      const result = denoise(image, { weight: 0.1 });
      expect(result).toMatchObject({ status: "optimal", certificate: "gap", weight: 0.1 });
      expectClose(result.image.data, [0.1, 0.8, 0.2, 0.9], 1e-3);
    },
  );

  test("channels share an edge, unless the variation is anisotropic", () => {
    const edge = { width: 2, channels: 2, data: [0, 0, 3, 4] };
    expectClose(denoise(edge, { weight: 1, ...exact }).image.data, [0.6, 0.8, 2.4, 3.2], 1e-4);
    const apart = denoise(edge, { weight: 1, regularizer: "anisotropic", ...exact });
    expectClose(apart.image.data, [1, 1, 2, 3], 1e-4);
  });

  test("Huber is quadratic below its knee", () => {
    // ½(a² + a²) + (1 − 2a)²/4 is least at a = 1/4.
    const { image } = denoise([0, 1], { weight: 1, regularizer: "huber", smoothing: 2, ...exact });
    expectClose(image.data, [0.25, 0.75], 1e-4);
  });

  test("the ℓ1 loss removes a spike whole, and keeps a plateau at its full height", () => {
    const { image } = denoise([0, 0, 5, 0, 0, 1, 1, 1], { weight: 0.8, loss: "l1", ...exact });
    expectClose(image.data, [0, 0, 0, 0, 0, 1, 1, 1], 1e-6);
  });

  test("the Poisson loss moves counts b to b / (1 ∓ weight), and keeps a zero", () => {
    const options = { weight: 0.2, loss: "poisson", ...exact } as const;
    expectClose(denoise([4, 12], options).image.data, [5, 10], 1e-3);
    expectClose(denoise([0, 12], options).image.data, [0, 10], 1e-3);
  });

  test("TGV leaves a plane alone, and on a bend is the second difference", () => {
    const plane = drawn(6, 5, 2, (x, y, c) => 0.1 * x - 0.05 * y * c);
    const kept = denoise(plane, { weight: 0.1, regularizer: "tgv" });
    expect(kept.status).toBe("optimal");
    expectClose(kept.image.data, plane.data, 1e-9);
    const bent = denoise([0, 1, 0], {
      weight: 0.1,
      secondOrder: 0.5,
      regularizer: "tgv",
      ...exact,
    });
    expectClose(bent.image.data, [0.05, 0.9, 0.05], 1e-4);
  });

  test("TGV with a heavy second order is TV, for a picture with no mean slope", () => {
    const spot = drawn(7, 7, 1, (x, y) => Number(Math.abs(x - 3) < 2 && Math.abs(y - 3) < 2));
    const options = { weight: 0.1, tolerance: 1e-7 };
    const second = denoise(spot, { ...options, regularizer: "tgv", secondOrder: 20 });
    expect(second.objective).toBeCloseTo(denoise(spot, options).objective, 5);
  });
});

describe.each(["tv", "anisotropic", "huber", "tgv"] as const)("%s", (regularizer) => {
  test.each(["squared", "l1", "poisson"] as const)("with the %s loss has a true gap", (loss) => {
    const input = mapped(noisy(shapes(9, 7, 3), 0.1), (value) => Math.max(value, 0));
    const before = input.data.slice();
    const options = { regularizer, loss, weight: loss === "l1" ? 1 : 0.2, tolerance: 1e-6 };
    const result = withBounds((watch) => denoise(input, { ...options, ...watch, checkEvery: 5 }));
    expect(result).toMatchObject({ status: "optimal", certificate: "gap" });
    expect(result.highestBound).toBeLessThanOrEqual(result.objective);
    expect(input.data).toEqual(before);
    // A named method of another family takes the general steps, not the fused ones.
    const other = denoise(input, { ...options, method: "halpern", checkEvery: 50 });
    expect(Math.abs(other.objective / result.objective - 1)).toBeLessThan(1e-6);
    if (regularizer === "tgv") return;
    const objective =
      misfit(result.image, input, loss) + options.weight * variation(result.image, regularizer);
    expect(result.objective).toBeCloseTo(objective, 9);
  });

  test.each(["squared", "l1", "poisson"] as const)(
    "with the %s loss ends on trivial input",
    (loss) => {
      const options = { regularizer, loss, maxIterations: 100 };
      for (const [image, weight] of [
        [[0.3], 1],
        [[0, 0, 0], undefined],
        [[0.7, 0.7, 0.7], 1],
        [[0, 1, 0.2], 0],
      ] as const) {
        const result = denoise(image, { ...options, weight });
        expect(result.status).toBe("optimal");
        expectClose(result.image.data, image);
      }
    },
  );
});

describe("defaults", () => {
  const truth = shapes(64, 48);
  test("the noise estimate is close, in a picture, a large picture and a signal", () => {
    for (const image of [truth, shapes(300, 240, 3), drawn(4000, 1, 1, (x) => (x >> 7) % 2)]) {
      expect(Math.abs(estimateNoise(noisy(image, 0.05)) / 0.05 - 1)).toBeLessThan(0.099);
    }
    expect(estimateNoise(truth)).toBeLessThan(1e-12);
  });

  test("each loss removes its own kind of noise", () => {
    const random = seeded(5);
    const count = (mean) => {
      let events = 0;
      for (let time = -Math.log(random.uniform()); time < mean; events++)
        time -= Math.log(random.uniform());
      return events;
    };
    const inputs = {
      squared: noisy(truth, 0.1),
      l1: mapped(truth, (value) => (random.uniform() < 0.2 ? random.integer(0, 1) : value)),
      poisson: mapped(truth, (value) => count(30 * value) / 30),
    };
    for (const loss of ["squared", "l1", "poisson"] as const) {
      const { image } = denoise(inputs[loss], { loss, tolerance: 1e-3 });
      expect(psnr(image, truth) - psnr(inputs[loss], truth), loss).toBeGreaterThan(9);
    }
  });

  test("an overwhelming weight gives the mean", () => {
    const input = noisy(shapes(20, 16), 0.1);
    const { status, image } = denoise(input, { weight: 1e6, maxIterations: 3000 });
    expect(status).toBe("optimal");
    expectClose(image.data, new Array(320).fill(sum(input.data) / 320), 1e-3);
  });

  test("without acceleration another method reaches the same gap", () => {
    const input = noisy(shapes(12, 10), 0.1);
    expect(denoise(input).method).toBe("agrpda-l");
    const plain = denoise(input, { accelerate: false });
    expect(plain).toMatchObject({ status: "optimal", method: "grpda-l" });
    expect(recheckedGap(plain, input)).toBeLessThanOrEqual(1e-6 * plain.objective);
  });

  test("TGV beats TV on shading", () => {
    const ramp = drawn(24, 24, 1, (x, y) => (x + Math.abs(y - 12)) / 40);
    const score = (regularizer) =>
      psnr(denoise(noisy(ramp, 0.05), { regularizer, tolerance: 1e-2 }).image, ramp);
    expect(score("tgv")).toBeGreaterThan(score("tv") + 3);
  });

  test.each([{}, { loss: "l1" }, { loss: "poisson" }, { regularizer: "tgv" }] as const)(
    "follow the units: %o",
    (options) => {
      const input = mapped(noisy(shapes(12, 10), 0.05), Math.abs);
      const usual = denoise(input, options);
      for (const unit of [2 ** -30, 2 ** 30]) {
        const result = denoise(
          mapped(input, (value) => unit * value),
          options,
        );
        expect(result.iterations).toBe(usual.iterations);
        expectClose(
          result.image.data.map((value) => value / unit),
          usual.image.data,
          1e-9,
        );
      }
    },
  );
});

describe("the result", () => {
  const input = noisy(shapes(20, 15, 3), 0.1);
  test("has a gap that can be rechecked, also at a limit", () => {
    const result = denoise(input);
    expect(recheckedGap(result, input)).toBeCloseTo(result.gap, 10);
    expect(result.gap).toBeLessThanOrEqual(1e-6 * result.objective);
    const early = denoise(input, { maxIterations: 7 });
    expect(early).toMatchObject({ status: "iteration-limit", iterations: 7 });
    expect(recheckedGap(early, input)).toBeCloseTo(early.gap, 10);
  });

  test("is the caller's own, and serves as a warm start", () => {
    const large = noisy(shapes(130, 120), 0.1);
    const { image, dual } = denoise(large, { tolerance: 1e-2 });
    const copy = image.data.slice();
    denoise(
      mapped(large, (value) => 1 - value),
      { maxIterations: 3 },
    );
    expect(image.data).toEqual(copy);
    expect(denoise(large, { tolerance: 1e-2, x0: image.data, y0: dual }).iterations).toBe(0);
  });

  test("keeps the alpha of an ImageData, and goes back to a canvas", () => {
    class ImageData {
      colorSpace = "srgb";
      data = Uint8ClampedArray.of(0, 0, 0, 10, 255, 255, 255, 200);
      get width() {
        return 2;
      }
      get height() {
        return 1;
      }
    }
    const { image } = denoise(new ImageData(), { weight: 0.2 * Math.sqrt(3), ...exact });
    expect(image).toMatchObject({ width: 2, height: 1, channels: 4, hasAlpha: true });
    expect([...toRgba(image)]).toEqual([51, 51, 51, 10, 204, 204, 204, 200]);
    expect([...toRgba([0.2, 7])]).toEqual([51, 51, 51, 255, 255, 255, 255, 255]);
  });
});

test.each([
  [null, {}, "image must be"],
  [[], {}, "image.width is 0"],
  [{ width: 2, height: 2, data: [0, 0, 0] }, {}, "has 3 entries but needs 4"],
  [{ width: 2, height: 2, data: [0, 0, Number.NaN, 0] }, {}, "data[2] (row 1, column 0) is NaN"],
  [[0, -1], { loss: "poisson" }, "sample 1 of the image is -1"],
  [[0, 1], { weight: -1 }, "weight is -1"],
  [[0, 1], { lambda: 1 }, 'Unknown option "lambda"'],
  [[0, 1], { regularizer: "l0" }, 'regularizer is "l0"'],
  [[0, 1], { smoothing: 1 }, 'only to the regularizer "huber"'],
  [[0, 1], { tile: 3 }, "tile is 3"],
  [[0, 1], { x0: [0] }, "x0.data has 1 entries"],
  [[0, 1e-170], { weight: 1e-171 }, "fainter than 1e-100"],
  [[[0], [1]], {}, "not an array of rows"],
  [[0, 1e200], { weight: 1 }, "beyond 1e100"],
])("refuses %j with %j", (image, options, message) => {
  const call = () => denoise(image as never, options as never);
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

describeWithData("camera.png with noise of 0.1", () => {
  const camera = () => readPng(readFileSync(dataPath("images/camera.png")));
  test("gains 7 dB with the estimated weight, also after clipping", () => {
    const truth = camera();
    const input = mapped(noisy(truth, 0.1), (value) => Math.min(Math.max(value, 0), 1));
    const { image } = denoise(input, { tolerance: 1e-3 });
    expect(psnr(image, truth) - psnr(input, truth)).toBeGreaterThan(7);
  });

  test("at 256×256 takes at most 150 iterations to 1e-4, and 650 to 1e-6", () => {
    const { data } = camera();
    const input = noisy(
      drawn(256, 256, 1, (x, y) => data[1024 * y + 2 * x]),
      0.1,
    );
    for (const [tolerance, maxIterations] of [
      [1e-4, 150],
      [1e-6, 650],
    ]) {
      expect(denoise(input, { weight: 0.1, tolerance, maxIterations }).status).toBe("optimal");
    }
  });
});
