import { describe, expect, it } from "vitest";
import { dot, expectClose, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { Cholesky, Gram, Tableau } from "../src/internal.js";

const gramOf = (vectors) => vectors.map((u) => vectors.map((v) => dot(u, v)));

describe.each(["simd", "plain"])("on the %s path", (backend) => {
  it("a Gram matrix grows by any number of vectors", () => {
    const random = seeded(4);
    for (const [length, counts] of [
      [1, [1, 2]],
      [7, [3, 1, 130, 2]],
      [9001, [5, 9]],
    ]) {
      const gram = new Gram(length, 200, backend);
      const vectors = [];
      for (const count of counts) {
        const added = random.matrix(count, length);
        vectors.push(...added);
        gram.extend(count);
        for (const [i, v] of added.entries()) gram.lastVectors(count).set(v, i * gram.length);
        gram.cross(count);
        const v = random.vector(vectors.length).map((entry, i) => (i % 3 ? entry : 0));
        const out = new Float64Array(vectors.length).fill(1);
        gram.addProduct(v, out);
        expectClose(
          out,
          times(gramOf(vectors), v).map((entry) => entry + 1),
          1e-9,
        );
      }
    }
  });

  it("a Cholesky factor solves after any appends and removals, and refuses a dependent column", () => {
    const random = seeded(5);
    const factor = new Cholesky(200, backend);
    const vectors = [];
    const append = (v) => factor.append(Float64Array.from(times(vectors, v)), dot(v, v), 1e-8);
    for (let step = 0; step < 330; step++) {
      if (step % 4 === 3) {
        const index = random.integer(0, vectors.length - 1);
        factor.remove(index);
        vectors.splice(index, 1);
      } else {
        const v = random.vector(220);
        expect(append(v)).toBe(true);
        vectors.push(v);
      }
      if (step > 20 && step % 47) continue;
      const x = random.vector(vectors.length);
      const Gx = Float64Array.from(times(gramOf(vectors), x));
      factor.solve(Gx);
      expectClose(Gx, x, 1e-11);
    }
    expect(append(vectors[0].map((entry, i) => entry - 2 * vectors[9][i]))).toBe(false);
    expect(factor.size).toBe(vectors.length);
  });

  it("pivoting down the diagonal of a tableau inverts it", () => {
    const tableau = new Tableau(3, 3, backend);
    tableau.entries().set([2, 1, 0, 1, 2, 1, 0, 1, 2]);
    for (const k of [0, 1, 2]) tableau.pivot(k, k);
    expectClose(tableau.entries(), [0.75, -0.5, 0.25, -0.5, 1, -0.5, 0.25, -0.5, 0.75]);
  });
});
