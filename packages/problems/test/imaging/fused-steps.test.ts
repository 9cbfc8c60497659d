import { dense, gradient, multiply, multiplyAdjoint, verticalStack } from "@grpda/linalg";
import { describe, expect, test } from "vitest";
import { expectClose, minus, norm } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { VariationSteps } from "../../src/imaging/fused-steps.js";

const grids = [1, 2, 3, 4].flatMap((channels) =>
  [
    [1, 1],
    [1, 4],
    [6, 1],
    [2, 2],
    [5, 3],
    [8, 4],
  ].map(([width, height]) => ({ width, height, channels })),
);

describe.each(["simd", "plain"] as const)("fused steps on %s", (backend) => {
  test.each([
    { radius: 0.9, isIsotropic: true, curvature: 0 },
    { radius: 0.9, isIsotropic: true, curvature: 0.7 },
    { radius: 0.4, isIsotropic: false, curvature: 0 },
  ])("agree with the gradient and a plain projection: %o", (variation) => {
    const { radius, isIsotropic, curvature } = variation;
    const [share, tau, sigma] = [0.4, 0.3, 0.2];
    for (const grid of grids) {
      const random = seeded(grid.width);
      const K = gradient(grid);
      const center = random.vector(K.columns);
      const y0 = random.vector(K.rows);
      const point = { x: random.vector(K.columns), y: y0, KTy: multiplyAdjoint(K, y0) };
      const steps = new VariationSteps(grid, variation, { center, backend });
      expect(steps.space.backend).toBe(backend);
      steps.adopt(point);
      expectClose(multiplyAdjoint(K, point.y), point.KTy);
      for (let iteration = 0; iteration < 3; iteration++) {
        const z = steps.z.map((entry, i) => (1 - share) * entry + share * point.x[i]);
        const x = z.map((entry, i) => (entry - tau * point.KTy[i] + tau * center[i]) / (1 + tau));
        const v = multiply(K, x).map(
          (entry, k) => (point.y[k] + sigma * entry) / (1 + sigma * curvature),
        );
        const group = isIsotropic ? 2 * grid.channels : 1;
        const y = v.map((entry, k) => {
          const start = k - (k % group);
          return entry / Math.max(1, norm(v.subarray(start, start + group)) / radius);
        });
        const KTy = multiplyAdjoint(K, y);
        const gain = norm(minus(KTy, point.KTy)) / (norm(minus(y, point.y)) || 1);
        steps.descend(share, tau);
        steps.trial(5 * sigma); // A rejected trial leaves no trace.
        expect(steps.trial(sigma)).toBeCloseTo(gain, 10);
        steps.accept();
        expectClose([...steps.z, ...point.x, ...point.y, ...point.KTy], [...z, ...x, ...y, ...KTy]);
      }
      steps.space.release();
    }
  });
});

const settings = grids.flatMap((grid) => ["simd", "plain"].map((backend) => [grid, backend]));

test.each(settings)("a further term joins the trial: %o on %s", (grid, backend) => {
  const random = seeded(grid.width);
  const D = gradient(grid);
  const A = dense(random.matrix(3, D.columns));
  const K = verticalStack([D, A]);
  const halve = { prox: (v, _step, out) => out.set(v.map((entry) => entry / 2)) };
  const variation = { radius: 0.4, isIsotropic: false, curvature: 0 };
  const steps = new VariationSteps(grid, variation, {
    further: { K: A, fConjugate: halve },
    backend,
  });
  const y0 = random.vector(K.rows);
  const point = { x: random.vector(K.columns), y: y0, KTy: multiplyAdjoint(K, y0) };
  steps.adopt(point);
  for (const sigma of [0.2, 0.3]) {
    const v = multiply(K, point.x).map((entry, k) => point.y[k] + sigma * entry);
    const y = v.map((entry, k) => (k < D.rows ? Math.min(Math.max(entry, -0.4), 0.4) : entry / 2));
    const KTy = multiplyAdjoint(K, y);
    const gain = norm(minus(KTy, point.KTy)) / norm(minus(y, point.y));
    expect(steps.trial(sigma)).toBeCloseTo(gain, 10);
    steps.accept();
    expectClose([...point.y, ...point.KTy], [...y, ...KTy]);
  }
  steps.space.release();
});
