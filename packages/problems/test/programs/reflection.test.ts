import { SlicedOperator } from "@grpda/linalg/internal";
import { expect, test } from "vitest";
import { expectClose, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { linearReflection } from "../../src/programs/reflection.js";

function compress(lines) {
  const entries = lines.map((line) => [...line.entries()].filter(([, value]) => value !== 0));
  const starts = new Int32Array(lines.length + 1);
  for (const [i, line] of entries.entries()) starts[i + 1] = starts[i] + line.length;
  const indices = Int32Array.from(entries.flat(), ([index]) => index);
  return { starts, indices, values: Float64Array.from(entries.flat(), ([, value]) => value) };
}

const clamp = (v, lower, upper) => Math.min(Math.max(v, lower), upper);
const shapes = [
  [1, 1],
  [5, 3],
  [7, 130],
  [101, 6],
];
const cases = (["simd", "plain"] as const).flatMap((backend) =>
  shapes.map(([rows, columns]) => ({ backend, rows, columns })),
);

test.each(cases)("$rows×$columns, $backend: products and steps", ({ backend, rows, columns }) => {
  const random = seeded(rows);
  // The first lines are long, and the later ones ragged or empty.
  const K = random
    .matrix(rows, columns)
    .map((row, i) => row.map((v, j) => (i < 2 || j < 1 || random.uniform() < 0.2 ? v : 0)));
  const side = (length, sign) =>
    random.vector(length).map((v) => sign * (v > 0.5 ? Infinity : Math.abs(v)));
  const [lower, upper] = [side(columns, -1), side(columns, 1)];
  const [rowLower, rowUpper] = [side(rows, -1), side(rows, 1)];
  const c = random.vector(columns);
  const [byRows, byColumns] = [compress(K), compress(transpose(K))];
  const operator = new SlicedOperator(byRows, byColumns, "K", backend);
  const boxes = { x: { lower, upper }, y: { lower: rowLower, upper: rowUpper } };
  const reflection = linearReflection(operator, c, boxes, 1);
  expect(operator.backend).toBe(backend);

  const pair = () => ({ x: random.vector(columns), y: random.vector(rows) });
  const [anchor, image, reflected] = [pair(), pair(), pair()];
  const [tau, sigma, weight] = [0.05, 0.1, 0.7];
  const magnitudes = K.map((row) => row.map(Math.abs));
  reflection.absoluteProducts(anchor, image);
  expectClose(
    [...image.x, ...image.y],
    [...times(transpose(magnitudes), anchor.y), ...times(magnitudes, anchor.x)],
  );
  const scales = {
    x: c.map(() => random.uniform(0.5, 2)),
    y: rowLower.map(() => random.uniform(0.5, 2)),
  };
  reflection.setStepScales(scales);
  reflection.anchorAt(anchor);
  let { x, y } = anchor;
  for (let k = 0; k < 3; k++) {
    // Lone products must leave the iteration as it is.
    operator.apply(anchor.x, image.y);
    operator.applyAdjoint(anchor.y, image.x);
    expectClose(image.y, times(K, anchor.x));
    expectClose(image.x, times(transpose(K), anchor.y));

    reflection.step(tau, sigma, weight);
    reflection.read(image, reflected);
    const KTy = times(transpose(K), y);
    const xNext = x.map((v, j) =>
      clamp(v - tau * scales.x[j] * (c[j] + KTy[j]), lower[j], upper[j]),
    );
    const xReflected = xNext.map((v, j) => 2 * v - x[j]);
    const Kx = times(K, xReflected);
    const yFree = y.map(
      (v, i) =>
        v +
        sigma *
          scales.y[i] *
          (Kx[i] - clamp(v / (sigma * scales.y[i]) + Kx[i], rowLower[i], rowUpper[i])),
    );
    const yNext = yFree.map((v) => clamp(v, -1, 1));
    expectClose([...image.x, ...image.y, ...reflected.x], [...xNext, ...yNext, ...xReflected]);
    x = xReflected.map((v, j) => weight * v + (1 - weight) * anchor.x[j]);
    y = yNext.map((v, i) => weight * (2 * v - y[i]) + (1 - weight) * anchor.y[i]);
  }
});
