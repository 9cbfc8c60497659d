import { dense } from "@grpda/linalg";
import { expect, it } from "vitest";
import { sum, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { fitPath, lasso } from "../../src/index.js";
import { Design } from "../../src/regression/data/design.js";
import { Engine } from "../../src/regression/engine/engine.js";
import { Incumbent } from "../../src/regression/engine/incumbent.js";
import { Primal } from "../../src/regression/engine/objective.js";
import { WorkingSets } from "../../src/regression/engine/working-set.js";
import { squared } from "../../src/regression/losses/squared.js";
import { elasticNet } from "../../src/regression/penalties/elastic-net.js";
import { expectCertified } from "./certified.js";
import { randomProblem } from "./examples.js";

const ones = (length) => new Float64Array(length).fill(1);

it("screening sets aside most zeros near the answer, and never a nonzero", () => {
  let [screened, zeros] = [0, 0];
  for (let seed = 0; seed < 20; seed++) {
    const { K, b, lambda } = randomProblem(seed);
    const { x } = lasso(K, b, { lambda, screening: false, tolerance: 1e-12 });
    const design = new Design({ table: dense(K), centres: false });
    const engine = new Engine(design, squared.create(Float64Array.from(b), ones(b.length)));
    const penalty = elasticNet.create({ l1Ratio: 1, weights: ones(x.length) }, design);
    const objective = engine.objectiveWith(penalty.times(lambda));
    const incumbent = new Incumbent(objective, { tolerance: 0, absoluteTolerance: 0 });
    const sets = new WorkingSets(design, objective);
    for (const share of [0, 0.9, 0.99, 0.99999]) {
      sets.screen(
        incumbent.offer(new Primal(objective, design.coordinates(x.map((entry) => share * entry)))),
      );
    }
    const { coordinates } = sets.choose({ z: x, KTy: x }, Infinity);
    const isScreened = x.map((_, j) => Number(!coordinates.includes(j)));
    expect(x.filter((entry, j) => entry !== 0 && isScreened[j])).toHaveLength(0);
    screened += sum(isScreened);
    zeros += x.filter((entry) => entry === 0).length;
  }
  expect(screened).toBeGreaterThan(0.7 * zeros);
});

it("a path goes down from λ_max with few iterations", () => {
  const random = seeded(3);
  const [K, b] = [random.matrix(50, 200), random.vector(50)];
  const options = { standardize: false, tolerance: 1e-10 };
  const lambdas = Array.from({ length: 30 }, (_, k) => 25 * 0.8 ** k);
  const { models, iterations } = fitPath(K, b, { ...options, lambdas });
  for (const { lambda, objective } of models) {
    const alone = lasso(K, b, { lambda, intercept: true, tolerance: 1e-10 });
    expectCertified({ K, b, lambda, intercept: true }, alone, 1e-10);
    expect(objective / alone.objective).toBeCloseTo(1, 9);
  }
  expect(iterations).toBeLessThan(100);
});

it("long rounds go on as one run does, and take about its iterations", () => {
  const random = seeded(2);
  const K = random.matrix(200, 400);
  const b = times(
    K,
    K[0].map((_, j) => (j < 4 ? 10 : 0)),
  ).map((v) => v + 0.1 * random.normal());
  const [inRounds, whole] = [true, false].map((on) =>
    lasso(K, b, { lambda: 0.03, tolerance: 1e-9, polish: false, workingSet: on, screening: on }),
  );
  expect([inRounds.status, whole.status]).toEqual(["optimal", "optimal"]);
  expect(inRounds.iterations).toBeLessThan(1.3 * whole.iterations);
});
