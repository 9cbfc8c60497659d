import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { seeded } from "#testing/random";
import { checkAdjoint, dense, spectralNorm } from "../src/index.js";

function differences(n) {
  return {
    rows: n,
    columns: n,
    apply(x, out) {
      for (let i = 0; i < n; i++) out[i] = i + 1 < n ? x[i + 1] - x[i] : 0;
    },
    applyAdjoint(y, out) {
      for (let i = 0; i < n; i++) out[i] = (i > 0 ? y[i - 1] : 0) - (i + 1 < n ? y[i] : 0);
    },
  };
}

describe("spectralNorm", () => {
  it("is the largest singular value, not eigenvalue", () => {
    expect(
      spectralNorm([
        [0, 1],
        [0, 0],
      ]),
    ).toBeCloseTo(1, 14);
    expect(spectralNorm([[0, 0]])).toBe(0);
    expect(spectralNorm([[1, -1]])).toBeCloseTo(Math.SQRT2, 14);
  });

  it("agrees with an SVD at any shape and scale", () => {
    const random = seeded(3);
    for (const scale of [1, 1e-170, 1e170]) {
      for (let trial = 0; trial < 20; trial++) {
        const matrix = new Matrix(random.matrix(random.integer(1, 60), random.integer(1, 60)));
        const { norm2 } = new SingularValueDecomposition(matrix, { autoTranspose: true });
        expect(spectralNorm(matrix.mul(scale)) / scale / norm2).toBeCloseTo(1, 11);
      }
    }
  });

  it("resolves the clustered spectrum of differences", () => {
    expect(spectralNorm(differences(500))).toBeCloseTo(2 * Math.cos(Math.PI / 1000), 10);
  });
});

describe("checkAdjoint", () => {
  const good = differences(3);
  it("passes true adjoints", () => {
    expect(checkAdjoint(good)).toBeLessThan(1e-15);
    expect(checkAdjoint(dense([[0]]))).toBe(0);
  });

  it.each([
    ["is not the adjoint", (y, out) => out.set([-y[0], y[0] - y[1], y[1] - y[2]])],
    ["leaves NaN in out[2]", (y, out) => out.set([-y[0], y[0] - y[1]])],
    ["changes its input", (y, out) => good.applyAdjoint(y.fill(0), out)],
  ])("catches one that %s", (message, applyAdjoint) => {
    expect(() => checkAdjoint({ ...good, applyAdjoint })).toThrow(message);
  });
});
