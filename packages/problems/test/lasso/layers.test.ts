import { dense } from "@grpda/linalg";
import { expect, it } from "vitest";
import { maxAbs, sum, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { Design } from "../../src/design/design.js";
import { Target } from "../../src/design/target.js";
import { lasso } from "../../src/index.js";
import { Judge } from "../../src/lasso/judge.js";
import { LassoSolver } from "../../src/lasso/lasso-solver.js";
import { screen } from "../../src/lasso/working-set.js";
import { expectCertified } from "./certified.js";
import { randomProblem } from "./examples.js";

const centred = (v) => Array.from(v, (entry) => entry - sum(v) / v.length);

it("screening sets aside most zeros near the answer, and never a nonzero", () => {
  let [screened, zeros] = [0, 0];
  for (let seed = 0; seed < 20; seed++) {
    const { K, b, lambda } = randomProblem(seed);
    const { x } = lasso(K, b, { lambda, screening: false, tolerance: 1e-12 });
    const design = new Design(dense(K), false);
    const judge = new Judge(design, new Target(Float64Array.from(b), false));
    judge.begin(lambda, new Float64Array(x.length).fill(1), { tolerance: 0, absoluteTolerance: 0 });
    const isScreened = new Uint8Array(x.length);
    for (const share of [0, 0.9, 0.99, 0.99999]) {
      screen(
        judge.offer(judge.at(x.map((entry) => share * entry))),
        judge.penalised,
        design.norms,
        isScreened,
      );
    }
    expect(x.filter((entry, j) => entry !== 0 && isScreened[j])).toHaveLength(0);
    screened += sum(isScreened);
    zeros += x.filter((entry) => entry === 0).length;
  }
  expect(screened).toBeGreaterThan(0.7 * zeros);
});

it("a solver follows a path down from λ_max with few iterations", () => {
  const random = seeded(3);
  const [K, b] = [random.matrix(50, 200), random.vector(50)];
  const solver = new LassoSolver(
    new Design(dense(K), true),
    new Target(b, true),
    new Float64Array(200).fill(1),
  );
  const lambdaMax = maxAbs(times(transpose(K), centred(b)));
  let iterations = 0;
  for (let k = 0; k < 30; k++) {
    const lambda = lambdaMax * 0.8 ** k;
    const result = solver.solve(lambda, { tolerance: 1e-10 });
    expectCertified({ K, b, lambda, intercept: true }, result, 1e-10);
    iterations += result.iterations;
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
