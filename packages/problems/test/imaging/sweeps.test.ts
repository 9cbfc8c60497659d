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

const MODELS = [
  ["grey", denoise, noisy(shapes(12, 7), 0.05), {}],
  ["one column", denoise, noisy(shapes(1, 9), 0.05), {}],
  ["Huber, with stretched colours", denoise, colour, { chroma: 2, regularizer: "huber" }],
  ["oblong pixels", denoise, colour, { spacing: [2, 1] }],
  [
    "two channels, anisotropic",
    denoise,
    noisy(shapes(11, 7, 2), 0.05),
    { regularizer: "anisotropic" },
  ],
  ["a stack", denoise, stack(7, 5, 4, 3), { spacing: [1, 1, 3] }],
  ["an anisotropic stack", denoise, stack(7, 5, 4), { regularizer: "anisotropic" }],
  [
    "a damped blur",
    deblur,
    colour,
    { kernel: [0.5, 1, 0.5], damping: 0.1, chroma: 2, range: [0.1, 0.3] },
  ],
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
];

// `checkEvery` hands the run to core, which has only the general operators.
describe.each([1e-4, 1e-6])("to a gap of %d", (tolerance) => {
  test.each(MODELS)(
    "the sweeps alone reach the optimum that core finds: %s",
    (_, solver, image, model) => {
      const options = { ...model, weight: 0.03, tolerance };
      const swept = solver(image, options);
      const general = solver(image, { ...options, checkEvery: 1 });
      // Core would mend a wrong sweep, but its linesearch would reject a trial on the way.
      expect(swept).toMatchObject({
        status: "optimal",
        solvedBy: "iteration",
        method: general.method,
        extraTrials: 0,
      });
      expect(Math.abs(swept.objective - general.objective)).toBeLessThanOrEqual(
        tolerance * general.objective,
      );
      expect(swept.iterations).toBeLessThan(2.5 * general.iterations + 5);
    },
  );
});

describe.each(["l1", "poisson"] as const)("with the loss %s", (loss) => {
  const counts = (image, white) => mapped(image, (value) => white * Math.abs(value));
  test.each([1e60, 1e-21])(
    "samples of %d, which would overflow them, are left to core",
    (white) => {
      const [unit, scaled] = [1, white].map((w) =>
        denoise(counts(colour, w), { loss, weight: 0.5 }),
      );
      expect(scaled.status).toBe("optimal");
      expect(Math.abs(scaled.objective / white / unit.objective - 1)).toBeLessThan(1e-3);
    },
  );

  test.each([
    ["in colour", counts(colour, 1), {}],
    ["on another scale", counts(colour, 3000), { regularizer: "anisotropic" }],
    ["in a stack", counts(stack(7, 5, 4), 1e-4), { spacing: [1, 1, 3] }],
  ])("the sweeps alone reach the optimum that core finds: %s", (_, image, model) => {
    const options = { loss, weight: 0.5, tolerance: 1e-4, ...model };
    const swept = denoise(image, options);
    const general = denoise(image, { ...options, checkEvery: 1 });
    expect(swept).toMatchObject({ status: "optimal", backend: "simd", extraTrials: 0 });
    expect(Math.abs(swept.objective / general.objective - 1)).toBeLessThanOrEqual(
      options.tolerance,
    );
  });
});

test.each(MODELS)("the sweeps reckon the figures that core does: %s", (_, solver, image, model) => {
  for (const [tolerance, accuracy] of [
    [1e-5, 1e-4],
    [1e-9, 1e-11],
  ]) {
    const checks = [];
    const result = solver(image, {
      ...model,
      weight: 0.03,
      tolerance,
      maxIterations: 5,
      onProgress: (check) => checks.push(check),
    });
    const [own, cores] = checks.filter(({ iteration }) => iteration === 5);
    expect(cores.gap).toBe(result.gap);
    expectClose([own.objective / cores.objective, own.gap / cores.gap], [1, 1], accuracy);
  }
});

test.each([
  ["denoise", denoise, noisy(shapes(150, 160, 3), 0.1), { chroma: 2 }],
  ["in double precision", denoise, noisy(shapes(300, 240), 0.1), { tolerance: 1e-8 }],
  ["deblur", deblur, noisy(shapes(300, 240), 0.1), { sigma: 1, boundary: "nearest" }],
  ["a stack", deblur, stack(100, 120, 6), { sigma: 0.5 }],
  ["in tiles", denoise, noisy(shapes(300, 160, 3), 0.1), { tile: 160 }],
])("threads change no bit: %s", (_, solver, image, model) => {
  const options = { tolerance: 1e-4, weight: 0.1, maxIterations: 20, ...model };
  // A callback may itself use threads.
  const other = noisy(shapes(300, 240), 0.1, 2);
  const onProgress = ({ iteration }) =>
    iteration === 8 && denoise(other, { weight: 0.1, maxIterations: 1, threads: 2 });
  const [alone, shared] = [
    solver(image, options),
    solver(image, { ...options, threads: 2, onProgress }),
  ];
  const bytes = ({ image, dual }) =>
    Buffer.concat([image.data, dual].map(({ buffer }) => Buffer.from(buffer)));
  expect(bytes(shared).equals(bytes(alone))).toBe(true);
  expect(shared.gap / alone.gap).toBeCloseTo(1, 10);
});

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
