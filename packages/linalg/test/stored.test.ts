import { SparseMatrix } from "ml-sparse-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, norm, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { dense, sparse, toMatrix } from "../src/index.js";

const SIZES = [1, 2, 3, 4, 5, 7, 8, 9, 17, 66];
const garbage = (length) => new Float64Array(length).fill(Number.NaN);
const builders = {
  dense: (rows, options) => dense(rows, options),
  sparse: (rows, options) => sparse(new SparseMatrix(rows), options),
};

describe.each(["simd", "plain"])("the %s path", (backend) => {
  it.each(Object.keys(builders))("gives the textbook %s products at every shape", (layout) => {
    const random = seeded(1);
    const thin = (v, density) => v.map((entry) => (random.uniform() < density ? entry : 0));
    for (const [m, n] of [
      ...SIZES.flatMap((m) => SIZES.map((n) => [m, n])),
      [401, 403],
      [29, 130],
    ]) {
      const rows = random.matrix(m, n).map((row) => thin(row, 0.7));
      const K = builders[layout](rows, { backend });
      expect(K.backend).toBe(backend);
      // What a failed run leaves in the kernel's memory must not reach the next.
      K.apply(garbage(n), garbage(m));
      K.applyAdjoint(garbage(m), garbage(n));
      for (const density of [1, 0.7, 0.2, 0.03, 0]) {
        const [x, y] = [thin(random.vector(n), density), thin(random.vector(m), density)];
        const [Kx, KTy] = [garbage(m), garbage(n)];
        K.apply(x, Kx);
        K.applyAdjoint(y, KTy);
        expectClose(Kx, times(rows, x));
        expectClose(KTy, times(transpose(rows), y));
        if (layout === "sparse") {
          const listed = Float64Array.from(KTy.keys())
            .filter((j) => j % 3 !== 1)
            .reverse();
          const some = garbage(listed.length);
          K.applyAdjointAt(listed, y, some);
          expectClose(
            some,
            listed.map((j) => KTy[j]),
          );
          continue;
        }
        K.applyNormal(x, Kx.fill(Number.NaN), KTy);
        expectClose(Kx, times(rows, x));
        expectClose(KTy, times(transpose(rows), Kx), 1e-11);
      }
      const scale = random.vector(n);
      expectClose(
        K.rowNorms(scale),
        rows.map((row) => norm(row.map((entry, j) => entry * scale[j]))),
      );
      expectClose(K.columnNorms(), transpose(rows).map(norm));
      expect(toMatrix(K).to2DArray()).toEqual(rows);
    }
  });

  it("column sums come with or without the first row taken away", () => {
    const K = dense(
      [
        [1, 2, 3],
        [4, 2, 0],
        [7, 2, -3],
      ],
      { backend },
    );
    expect(K.columnSums({ origin: Float64Array.of(1, 2, 3) })).toEqual({
      sums: Float64Array.of(9, 0, -9),
      squares: Float64Array.of(45, 0, 45),
    });
    expect(K.columnSums({ weights: Float64Array.of(1, 0, -1) }).sums).toEqual(
      Float64Array.of(-6, 0, 6),
    );
    expect(K.columnSums({})).toEqual({
      sums: Float64Array.of(12, 6, 0),
      squares: Float64Array.of(66, 12, 18),
    });
  });
});
