import { describe, expect, it } from "vitest";
import { expectClose, minus, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { analyseSaddle } from "../../src/internal.js";
import { entries, SHAPES, saddleMatrix } from "./systems.js";

const spread = (random, length, decades) =>
  Float64Array.from({ length }, () => 10 ** (decades * (2 * random.uniform() - 1)));

describe.each(["simd", "plain"])("on the %s path", (backend) => {
  it.each(Object.keys(SHAPES))("a saddle system is solved again and again: %s", (name) => {
    for (let seed = 0; seed < 3; seed++) {
      const random = seeded(seed);
      const { K, P } = SHAPES[name](random);
      const [m, n] = [K.length, K[0].length];
      const constantRows = Uint8Array.from(K, () => random.uniform() < [0, 1, 0.5][seed]);
      const system = analyseSaddle(
        { K: entries(K), P: P && entries(P), constantRows },
        {},
        backend,
      );
      const fixed = spread(random, m, 1);
      for (let round = 0; round < 2; round++) {
        const a = spread(random, n, 1);
        const b = spread(random, m, 1).map((entry, i) => (constantRows[i] ? fixed[i] : entry));
        expect(system.factor(a, b)).toBe(true);
        const M = saddleMatrix({ K, P }, a, b);
        const [truth, other] = [random.vector(m + n), random.vector(m + n)];
        const rhs = Float64Array.from(times(M, truth));
        const out = new Float64Array(m + n).fill(Number.NaN);
        system.residual(rhs, other, out);
        expectClose(out, minus(rhs, times(M, other)), 1e-11);
        system.solve(rhs, rhs);
        expectClose(rhs, truth, 1e-9);
      }
    }
  });
});
