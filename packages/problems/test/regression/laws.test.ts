// Every row of the tables of losses and penalties is held to these laws.
import { dense } from "@grpda/linalg";
import { l2, sortedL1 } from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { dot, expectClose, maxAbs, minus, norm, sum } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { Design } from "../../src/regression/data/design.js";
import { responseOf } from "../../src/regression/data/response.js";
import { bestIntercept } from "../../src/regression/engine/best-intercept.js";
import { exp, expm1 } from "../../src/regression/losses/exponential.js";
import { LOSS_NAMES, LOSSES } from "../../src/regression/losses/table.js";
import { PENALTIES } from "../../src/regression/penalties/table.js";
import { example } from "./examples.js";
import { rowLosses } from "./oracle.js";

it("the exponentials from the table are within a few ulps", () => {
  const random = seeded(1);
  const points = Array.from({ length: 20_000 }, (_, k) => random.uniform(-40, 40) * 0.1 ** (k % 9));
  const misses = points.flatMap((x) => [exp(x) / Math.exp(x) - 1, expm1(x) / Math.expm1(x) - 1]);
  expect(maxAbs(misses)).toBeLessThan(4 * Number.EPSILON);
  expect([exp(-Infinity), exp(Number.NaN), expm1(0)]).toEqual([0, Number.NaN, 0]);
});

const along = (v, t, d) => v.map((entry, k) => entry + t * d[k]);

describe.each(LOSS_NAMES)("the %s loss", (name) => {
  const random = seeded(2);
  const y = Float64Array.from(example(name, { rows: 30 }).y);
  const weights = y.map(() => random.uniform(0.2, 3));
  const shape = LOSSES[name].parameter;
  const parameter = shape && { quantile: 0.3, delta: 0.8, power: 1.3 }[shape.name];
  const offset = name === "multinomial" ? undefined : random.vector(30);
  const { loss, labels, outputs } = responseOf({ loss: name, parameter, y, weights, offset });
  const at = (eta) => {
    const slopes = new Float64Array(eta.length);
    return { value: loss.evaluate(eta, slopes), slopes };
  };
  const [eta, other, direction] = [0, 1, 2].map(() => random.vector(30 * outputs));
  const here = at(eta);

  it("has the value of its definition", () => {
    const model = { loss: name, [shape?.name]: parameter };
    if (labels.length > 0) model[outputs > 1 ? "labels" : "classes"] = labels;
    const own = (i) =>
      Array.from({ length: outputs }, (_, c) => eta[30 * c + i] + (offset?.[i] ?? 0));
    const values = rowLosses(model, y).map(([value], i) => weights[i] * value(own(i)));
    expectClose([here.value], [sum(values)], 1e-12);
  });

  it("has the slopes and curvature of its differences", () => {
    const [up, down] = [1e-6, -1e-6].map((t) => at(along(eta, t, direction)));
    expectClose([dot(here.slopes, direction)], [(up.value - down.value) / 2e-6], 1e-7);
    expect(Boolean(loss.curvature)).toBe(!loss.kinks);
    if (!loss.curvature) return;
    const [curvature, bent] = [loss.curvature(eta, here.slopes), direction.slice()];
    curvature.apply(bent);
    // Huber's far rows are given a thousandth.
    expectClose(
      bent,
      Array.from(minus(up.slopes, down.slopes), (d) => d / 2e-6),
      name === "huber" ? 1e-2 : 1e-7,
    );
    const byBlocks = bent.map((_, k) => {
      const [c, i] = [Math.floor(k / 30), k % 30];
      const term = (_, d) => (c === d ? 1 : -1) * curvature.block(c, d)[i] * direction[30 * d + i];
      return sum(Array.from({ length: outputs }, term));
    });
    expectClose(byBlocks, bent, 1e-12);
  });

  it("has a Fenchel gap that is the height above a tangent", () => {
    const there = at(other);
    const height = here.value - there.value - dot(there.slopes, minus(eta, other));
    expectClose([loss.fenchelGap(eta, there.slopes, 1)], [height], 1e-11);
    expectClose([loss.fenchelGap(eta, there.slopes, 0)], [here.value], 1e-11);
    expect(loss.fenchelGap(eta, here.slopes, 1)).toBeLessThan(1e-24);
  });

  it.each([1e-3, 1, 50])("has a prox whose step of %d leaves a slope", (step) => {
    const moved = new Float64Array(eta.length);
    loss.proximable().prox(eta, step, moved);
    const slopes = eta.map((entry, k) => (entry - moved[k]) / step);
    const clipped = slopes.slice();
    loss.slopes.clip(clipped);
    expectClose(clipped, slopes, 1e-9);
    expect(loss.fenchelGap(moved, clipped, 1)).toBeLessThan(1e-11);
  });

  it("balances any guess without leaving its slopes", () => {
    const dual = other.map((entry) => 3 * entry + 1);
    loss.slopes.clip(dual);
    loss.slopes.balance(dual);
    expect(norm(dual)).toBeGreaterThan(1);
    for (let c = 0; c < outputs; c++)
      expectClose([sum(dual.slice(30 * c, 30 * c + 30))], [0], 1e-13);
    const clipped = dual.slice();
    loss.slopes.clip(clipped);
    expectClose(clipped, dual, 1e-14);
  });

  if (outputs === 1)
    it("finds its best level", () => {
      const level = bestIntercept(loss, eta);
      const [below, best, above] = [-1e-5, 0, 1e-5].map(
        (t) => at(eta.map((v) => v + level + t)).value,
      );
      expect(best).toBeLessThanOrEqual(Math.min(below, above));
    });
});

const weights = Float64Array.of(1, 2, 1, 2, 0.5);
/** For each penalty, the terms to try it with. */
const TERMS = {
  elasticNet: [
    { l1Ratio: 1 },
    { l1Ratio: 0.4, nonnegative: true },
    { l1Ratio: 0, standardize: true },
  ],
  groupLasso: [
    { l1Ratio: 1, groups: [[0, 2], [1, 3], [4]] },
    { l1Ratio: 0.5, groupClasses: true, nonnegative: true, standardize: true },
  ],
  custom: [
    { custom: sortedL1([5, 4, 4, 3, 3, 2, 2, 2, 1, 1]), standardize: true },
    { custom: l2(2) },
  ],
};

describe.each(
  Object.keys(PENALTIES).flatMap((name) => TERMS[name].map((terms, k) => [name, k, terms])),
)("the penalty %s, case %i", (name, _, given) => {
  const random = seeded(3);
  const [family, terms] = [PENALTIES[name], { weights, ...given }];
  const design = new Design({
    ...{
      table: dense(example("squared", { columns: 5 }).X),
      centres: true,
      hasConstant: true,
      outputs: 2,
    },
    divisors: family.divisors && ((deviations) => family.divisors(terms, deviations, 60)),
  });
  const penalty = family.create(terms, design).times(3);
  const pull = random.vector(12).map((entry, j) => (j % 6 === 5 ? 0 : 2 * entry));
  const proxOf = (own, v) => {
    const z = new Float64Array(v.length);
    own.prox(v, 1, z);
    return z;
  };
  const z = proxOf(penalty, pull);
  const KTy = z.map((entry, j) => entry - pull[j]);

  it("is chosen for its terms, and leaves only the intercepts free", () => {
    expect(Object.values(PENALTIES).find(({ suits }) => suits(terms))).toBe(family);
    expect(penalty.weakerThan(0, 1)).toEqual([5, 11]);
  });

  it("has a prox that no nearby point beats", () => {
    const cost = (u) => penalty.value(u) + norm(minus(u, pull)) ** 2 / 2;
    const others = Array.from({ length: 200 }, (_, k) =>
      along(
        z,
        0.5 ** (k % 12),
        random.vector(12).map((d, j) => (k % 2 || z[j] ? d : 0)),
      ),
    );
    expect(maxAbs(z)).toBeGreaterThan(0);
    expect(Math.min(...others.map(cost))).toBeGreaterThanOrEqual(cost(z));
  });

  it("has a Fenchel gap that is the height above a tangent", () => {
    const other = random.vector(12).map(Math.abs);
    const { t, value, gap } = penalty.fenchelGap(other, KTy, 1e-15);
    const height = penalty.value(other) - penalty.value(z) + dot(KTy, minus(other, z));
    expectClose([t, value, gap], [1, penalty.value(other), height], 1e-9);
  });

  it("holds every coordinate at 0 from the λ of its nullThreshold on", () => {
    const unit = family.create(terms, design);
    const { lambda, fall } = unit.nullThreshold(pull.map((entry) => -entry));
    const sizeAt = (factor) => maxAbs(proxOf(unit.times(factor), pull));
    if (lambda > 0)
      expect([sizeAt(1.000001 * lambda), sizeAt(0.999 * lambda) > 0]).toEqual([0, true]);
    else expectClose([1e15 * dot(pull, proxOf(unit.times(1e15), pull))], [fall], 1e-5);
  });

  if (penalty.blocks)
    it("agrees with its restriction and its expansion", () => {
      const { blocks } = penalty;
      const support = [...z.keys()].filter((j) => z[j] !== 0);
      const part = Float64Array.from(support, (j) => z[j]);
      expectClose([blocks.restrict(support).value(part)], [penalty.value(z)], 1e-13);
      const direction = random.vector(12).map((d, j) => z[j] && d);
      const [up, down] = [1e-6, -1e-6].map((t) => along(z, t, direction));
      const local = blocks.expand(z);
      expectClose(
        [dot(local.gradient, direction)],
        [(penalty.value(up) - penalty.value(down)) / 2e-6],
        1e-7,
      );
      const bent = new Float64Array(12);
      local.addProduct(direction, bent);
      const change = minus(blocks.expand(up).gradient, blocks.expand(down).gradient);
      expectClose(
        bent,
        Array.from(change, (d) => d / 2e-6),
        1e-6,
      );
    });
});
