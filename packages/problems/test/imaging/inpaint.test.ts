import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { inpaint } from "../../src/index.js";
import { mapped, noisy, psnr, shapes, variation, withBounds } from "./support.js";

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
