import { describe, expect, it } from "vitest";
import { dot, expectClose, minus, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { Gram } from "../src/factor/gram.js";
import { APPEND_BATCH, Cholesky, Tableau } from "../src/internal.js";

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
        const combined = new Float64Array(vectors[0].length);
        gram.combine(v, combined);
        expectClose(combined, times(transpose(vectors), v), 1e-9);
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

  it("a Cholesky factor solves after any appends and removals, and leaves out a dependent column", () => {
    const random = seeded(5);
    const factor = new Cholesky(150, backend);
    const vectors = [];
    const timesGram = (x) => Float64Array.from(times(vectors, times(transpose(vectors), x)));
    while (vectors.length < 140) {
      const added = random.matrix(random.integer(2, APPEND_BATCH - 1), 170);
      added.splice(2, 0, minus(added[0], added[1]));
      const columns = added.map((v, c) =>
        Float64Array.from(times([...vectors, ...added.slice(0, c + 1)], v)),
      );
      expect(factor.append(columns, 1e-8)).toEqual(added.map((_, c) => c !== 2));
      vectors.push(...added.toSpliced(2, 1));

      const index = random.integer(0, vectors.length - 1);
      const x = random.vector(vectors.length).with(index, 0);
      const half = timesGram(x);
      factor.solveForward(half);
      factor.remove(index, half);
      vectors.splice(index, 1);
      factor.solveBackward(half);
      expectClose(half.slice(0, -1), [...x].toSpliced(index, 1), 1e-11);
    }
  });

  it("pivoting down the diagonal of a tableau inverts it", () => {
    const tableau = new Tableau(3, 3, backend);
    tableau.setRow(0, [2, 1, 0]);
    tableau.setRow(1, [1, 2, 1]);
    tableau.setRow(2, [0, 2, 2]);
    for (const k of [0, 1, 2]) tableau.pivot(k, k);
    const inverse = [
      [1, -1, 0.5],
      [-1, 2, -1],
      [1, -2, 1.5],
    ];
    for (const k of [0, 1, 2]) {
      expectClose(tableau.readRow(k, new Float64Array(3)), inverse[k]);
      expectClose(tableau.readColumn(k, new Float64Array(3)), transpose(inverse)[k]);
    }
  });
});
