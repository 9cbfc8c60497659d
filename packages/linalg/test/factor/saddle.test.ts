import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { gradient, sparse } from "../../src/index.js";
import { analyseSaddle, entriesOf } from "../../src/internal.js";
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

const ones = (length) => new Float64Array(length).fill(1);

function fromList(rows, columns, list) {
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => list.map((entry) => entry[k]));
  return entriesOf(sparse({ rows, columns, rowIndices, columnIndices, values }));
}

describe("the order", () => {
  const multiplyAdds = (K) => analyseSaddle({ K }).cost.flops / 2;
  const random = seeded(1);

  it.each([
    [300, 20],
    [20, 300],
    [60, 60],
  ])("leaves the Gram matrix of the shorter side of a dense %i×%i", (m, n) => {
    const [long, short] = [Math.max(m, n), Math.min(m, n)];
    const gram = (long * short * (short + 1)) / 2;
    expect(multiplyAdds(entries(random.matrix(m, n)))).toBe(gram + (short ** 3 - short) / 6);
  });

  it("does not fill a band beside dense rows", () => {
    const { K } = SHAPES["dense over a band"](random);
    expect(multiplyAdds(entries(K))).toBeLessThan(1.1 * ((100 * 22 * 23) / 2 + 21 ** 3 / 6));
  });

  it("takes time and memory in proportion to a chain", () => {
    const [short, long] = [500, 5000].map(
      (width) => analyseSaddle({ K: entriesOf(gradient({ width })) }).cost,
    );
    for (const key of ["factor", "solve", "flops", "bytes"]) {
      expect(long[key] / short[key]).toBeLessThan(10.1);
    }
  });

  it("is as good on a grid as nested dissection, with its 829n³/84 multiplications", () => {
    const K = entriesOf(gradient({ width: 60, height: 60 }));
    expect(multiplyAdds(K)).toBeLessThan((829 * 60 ** 3) / 84);
  });

  it("takes the columns of a transport problem first, though the rows' lists wait", () => {
    const list = Array.from({ length: 1600 }, (_, j) => [
      [Math.floor(j / 40), j, 1],
      [40 + (j % 40), j, 1],
    ]).flat();
    expect(multiplyAdds(fromList(80, 1600, list))).toBeLessThanOrEqual(1600 * 3 + 80 ** 3 / 6);
  });
});

it("gives up just where a limit is exceeded", () => {
  const K = entriesOf(gradient({ width: 20, height: 20 }));
  const { flops, bytes } = analyseSaddle({ K }).cost;
  expect(analyseSaddle({ K }, { flops, bytes })).toBeDefined();
  expect(analyseSaddle({ K }, { flops: flops - 1 })).toBeUndefined();
  expect(analyseSaddle({ K }, { bytes: bytes - 1 })).toBeUndefined();
  expect(analyseSaddle({ K }, { bytes: 100 })).toBeUndefined();
});

describe.each(["simd", "plain"])("trouble on the %s path", (backend) => {
  it.each(["very sparse", "tall", "dense P"])("is reported, and leaves no trace: %s", (name) => {
    const { K, P } = SHAPES[name](seeded(2));
    const [m, n] = [K.length, K[0].length];
    const system = analyseSaddle({ K: entries(K), P: P && entries(P) }, {}, backend);
    const solved = () => {
      const out = new Float64Array(m + n);
      expect(system.factor(ones(n), ones(m))).toBe(true);
      system.solve(ones(m + n), out);
      return out;
    };
    const before = solved();
    for (const bad of [Number.NaN, Infinity]) {
      expect(system.factor(ones(n), ones(m).fill(bad, 0, 1))).toBe(false);
      system.solve(ones(m + n).fill(bad), ones(m + n));
      expect(solved()).toEqual(before);
    }
  });

  it.each([3, 40])("is averted where %i repeated rows lose their pivots in rounding", (m) => {
    const rows = seeded(3).matrix(m, 3 * m);
    const K = [...rows, ...rows];
    const [a, b] = [ones(3 * m).fill(1e-10), ones(2 * m).fill(1e-10)];
    const system = analyseSaddle({ K: entries(K) }, {}, backend);
    expect(system.factor(a, b)).toBe(true);
    const rhs = Float64Array.from([...a.map(() => 0), ...times(K, ones(3 * m))]);
    const out = new Float64Array(rhs.length);
    system.solve(rhs, out);
    expect(maxAbs(minus(times(saddleMatrix({ K }, a, b), out), rhs))).toBeLessThan(1e-11);
  });
});
