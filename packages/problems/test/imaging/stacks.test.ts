import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { deblur, denoise, inpaint, reconstruct, toRgba } from "../../src/index.js";
import { drawn, noisy, psnr } from "./support.js";

const exact = { tolerance: 1e-10 };
const ball = (side, depth) => ({
  ...drawn(side, side * depth, 1, (x, row) => {
    const [y, z] = [row % side, Math.floor(row / side)];
    return Math.hypot(x - side / 2, y - side / 2, z - depth / 2) < side / 3 ? 0.8 : 0.2;
  }),
  height: side,
  depth,
});

test("slices pull on each other less, the further apart they are", () => {
  const pair = { width: 1, height: 1, depth: 2, data: [0, 1] };
  const { image } = denoise(pair, { weight: 0.2, ...exact });
  expect(image).toMatchObject({ width: 1, height: 1, depth: 2 });
  expectClose(image.data, [0.2, 0.8], 1e-4);
  expectClose(
    denoise(pair, { weight: 0.2, spacing: [0.5, 0.5, 2], ...exact }).image.data,
    [0.05, 0.95],
    1e-4,
  );
});

test("chroma pulls colours together, and leaves brightness as it was", () => {
  const pair = (...data) => ({ width: 2, channels: 3, data });
  const options = { weight: 0.1, chroma: 3, ...exact };
  const [grey, tint] = [0.1 / Math.sqrt(3), 0.3 / Math.SQRT2];
  expectClose(
    denoise(pair(0, 0, 0, 1, 1, 1), options).image.data,
    [grey, grey, grey, 1 - grey, 1 - grey, 1 - grey],
    1e-4,
  );
  expectClose(
    denoise(pair(1, 0, 0, 0, 0, 1), options).image.data,
    [1 - tint, 0, tint, tint, 0, 1 - tint],
    1e-4,
  );
});

test("a stack is denoised better than its slices one by one, in tiles or whole", () => {
  const truth = ball(32, 12);
  const input = noisy(truth, 0.1);
  const whole = denoise(input, { tolerance: 1e-3 });
  const slices = Array.from({ length: 12 }, (_, z) => {
    const data = input.data.subarray(1024 * z, 1024 * (z + 1));
    return [...denoise({ width: 32, height: 32, data }, { tolerance: 1e-3 }).image.data];
  });
  expect(psnr(whole.image, truth)).toBeGreaterThan(psnr({ data: slices.flat() }, truth) + 0.5);
  const tiled = denoise(input, { tolerance: 1e-3, tile: 16 });
  const rechecked = denoise(input, { x0: tiled.image.data, y0: tiled.dual, maxIterations: 0 });
  expect(tiled.status).toBe("optimal");
  expectClose([tiled.objective, tiled.gap], [rechecked.objective, rechecked.gap], 1e-9);
});

test("each axis has its own blur", () => {
  const bell = (offset, sigma) =>
    sigma
      ? Math.exp(-((offset / sigma) ** 2) / 2) / (sigma * Math.sqrt(2 * Math.PI))
      : Number(offset === 0);
  const spread = (x, row) =>
    bell(x - 5, 1) * bell((row % 3) - 1, 0) * bell(Math.floor(row / 3) - 7, 1.5);
  const input = { ...drawn(11, 45, 1, spread), height: 3, depth: 15 };
  const { data } = deblur(input, { sigmas: [1, 0, 1.5], weight: 1e-7, maxIterations: 1500 }).image;
  expect(data[(7 * 3 + 1) * 11 + 5]).toBeGreaterThan(0.8);
});

test("the depth of another library, which counts bits, is no stack", () => {
  const decoded = { width: 2, height: 1, depth: 8, channels: 1, data: [0, 1] };
  expectClose(denoise(decoded, { weight: 0.1, ...exact }).image.data, [0.1, 0.9], 1e-4);
});

const small = ball(4, 3);
test.each([
  ['use "huber" on a stack', () => denoise(small, { regularizer: "tgv" })],
  ["across, down and between slices", () => denoise(small, { spacing: [1, 1] })],
  ["sigmas is [1, 1], but must be 3 numbers", () => deblur(small, { sigmas: [1, 1] })],
  ["slice 1, row 0, column 1", () => denoise({ ...small, data: small.data.with(17, Number.NaN) })],
  [
    "chroma applies only",
    () => denoise({ width: 1, channels: 3, data: [0, 0, 1] }, { chroma: 2, loss: "l1" }),
  ],
  ["stack of 3 slices", () => inpaint(small, { mask: new Array(16).fill(0) })],
  ["stack of 3 slices", () => reconstruct(small)],
  ["stack of 3 slices", () => toRgba(small)],
])("refuses: %s", (message, call) => {
  expect(call).toThrow(message);
});
