import { describe, expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { deblur, denoise, inpaint } from "../../src/index.js";
import { LOPSIDED, mapped, noisy, recheckedGap, shapes } from "./support.js";

const stack = (width, height, depth, channels = 1) => ({
  ...noisy(shapes(width, height * depth, channels), 0.05),
  height,
  depth,
});
const colour = noisy(shapes(13, 9, 3), 0.05);

// `checkEvery` hands the run to core, in double precision, whose steps are the same.
test.each([
  ["grey", denoise, noisy(shapes(12, 7), 0.05), {}],
  ["one column", denoise, noisy(shapes(1, 9), 0.05), {}],
  ["Huber, with stretched colours", denoise, colour, { chroma: 2, regularizer: "huber" }],
  ["oblong pixels", denoise, colour, { spacing: [2, 1] }],
  ["a stack", denoise, stack(7, 5, 4, 3), { spacing: [1, 1, 3], chroma: 1.5 }],
  ["a blurred stack", deblur, stack(8, 6, 5), { sigmas: [1, 0.5, 0.7] }],
  ...["reflect", "mirror", "nearest", "periodic", "zero"].flatMap((boundary) => [
    [`a lopsided blur, ${boundary}`, deblur, colour, { kernel: LOPSIDED, boundary }],
    [
      `an even blur, ${boundary}`,
      deblur,
      colour,
      {
        kernel: [
          [0.1, 0.3],
          [0.15, 0.45],
        ],
        boundary,
      },
    ],
  ]),
])(
  "single precision alone reaches the optimum that core certifies: %s",
  (_, solver, image, model) => {
    const options = { ...model, weight: 0.03, tolerance: 1e-4 };
    const single = solver(image, options);
    const double = solver(image, { ...options, checkEvery: 1 });
    expect(single).toMatchObject({
      status: "optimal",
      solvedBy: "iteration",
      method: double.method,
    });
    expect(Math.abs(single.objective - double.objective)).toBeLessThanOrEqual(
      1e-4 * double.objective,
    );
    expect(single.iterations).toBeLessThan(1.5 * double.iterations + 5);
    // A wrong sweep would be mended by core, so its own answer is judged before core can move it.
    const early = solver(image, {
      ...options,
      maxIterations: single.iterations - 1,
      tolerance: 1e-5,
    });
    expect(early.gap).toBeLessThan(5e-4 * early.objective);
    expect(early.image.data).not.toEqual(single.image.data);
  },
);

test("where single precision cannot see the differences, double precision finishes", () => {
  const input = mapped(noisy(shapes(20, 15), 1e-7), (value, i) => (i === 0 ? 1e3 : value));
  const result = denoise(input, { weight: 1e-7, tolerance: 1e-4 });
  expect(result.status).toBe("optimal");
  expect(
    denoise(input, { weight: 1e-7, x0: result.image.data, y0: result.dual, tolerance: 1e-4 })
      .solvedBy,
  ).toBe("start");
});

describe("stop", () => {
  const input = noisy(shapes(60, 40), 0.1);
  const mask = Array.from(input.data, (_, pixel) => pixel % 7 === 0);
  test.each([
    ["denoise", (more) => denoise(input, { tolerance: 1e-3, ...more })],
    ["tiles", (more) => denoise(input, { tolerance: 1e-3, tile: 25, ...more })],
    [
      "tiles in double precision",
      (more) => denoise(input, { loss: "l1", tile: 25, tolerance: 1e-2, ...more }),
    ],
    ["deblur", (more) => deblur(input, { sigma: 1, tile: 30, ...more })],
    ["inpaint", (more) => inpaint(input, { mask, content: "photograph", ...more })],
  ])("changes no bit by watching, and ends the run: %s", (name, solver) => {
    const { seconds: _plain, ...plain } = solver({});
    const { seconds: _watched, ...watched } = solver({ stop: () => false, onProgress: () => {} });
    expect(watched).toEqual(plain);
    const lengths = new Set();
    const stop = ({ iteration, x, y, Kx, KTy }) => {
      lengths.add([x.length, y.length, KTy.length, Kx.length].join());
      return iteration >= 3;
    };
    expect(solver({ stop })).toMatchObject({ status: "stopped", iterations: 3 });
    if (name !== "inpaint")
      expect([...lengths]).toEqual([[2400, plain.dual.length, 2400, plain.dual.length].join()]);
  });

  test("in tiles sees the picture that is returned", () => {
    let seen: Float64Array | undefined;
    const stop = ({ iteration, x }) => {
      seen = x;
      return iteration >= 4;
    };
    const result = denoise(input, { tolerance: 1e-4, tile: 25, stop });
    expectClose(seen, result.image.data);
    expect(recheckedGap(result, input)).toBeCloseTo(result.gap, 9);
  });
});
