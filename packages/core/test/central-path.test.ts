import { dense } from "@grpda/linalg";
import * as P from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { analyseGraph } from "../src/graph/graph.js";
import { GraphSystem } from "../src/graph/graph-system.js";
import { flatness, smoothedProx } from "../src/graph/smoothed-prox.js";
import { staircasesOf } from "../src/graph/staircases.js";
import { solve } from "../src/index.js";
import { toSaddle } from "../src/problem/problem.js";

function smoothed(h, mu, step, u) {
  const v = Float64Array.of(u);
  smoothedProx(staircasesOf(h, 1), mu, Float64Array.of(step), v);
  return v[0];
}

const FUNCTIONS = {
  "a lower bound": P.box(1, Infinity),
  "an upper bound": P.box(-Infinity, -1),
  "a box": P.box(-1, 2),
  l1: P.l1(3),
  "a tube": P.epsilonInsensitive(0.5, 2),
};
const POINTS = [-40, -3, -1, -0.2, 0, 0.7, 2, 5, 40];

describe("the smoothed prox", () => {
  it.each([1e-6, 1, 1e6])(
    "is that of the logarithmic barrier at a bound, for the step %d",
    (step) => {
      for (const u of POINTS) {
        // x minimises (x − u)²/2T − μ·log x.
        const x = smoothed(P.nonnegative(), 0.3, step, u);
        expect((x * (x - u)) / (0.3 * step)).toBeCloseTo(1, 6);
      }
    },
  );

  it.each(Object.keys(FUNCTIONS))("of %s is the exact prox at μ = 0", (name) => {
    const h = FUNCTIONS[name];
    for (const u of POINTS) expect(smoothed(h, 0, 0.4, u)).toBeCloseTo(P.prox(h, [u], 0.4)[0], 14);
  });

  it.each(Object.keys(FUNCTIONS))("of %s has the slope that its flatness says", (name) => {
    const h = FUNCTIONS[name];
    for (const u of POINTS) {
      const slope = (smoothed(h, 0.3, 0.4, u + 1e-5) - smoothed(h, 0.3, 0.4, u - 1e-5)) / 2e-5;
      const flat = flatness(staircasesOf(h, 1), 0, 0.3, 0.4, u);
      expect(flat / (1 + flat)).toBeCloseTo(slope, 8);
    }
  });
});

it("follows the prox of H from one point to the next as a fresh residual would", () => {
  const random = seeded(4);
  const terms = [
    { K: random.matrix(4, 5), f: P.squaredDistance(random.vector(4), 3) },
    { K: random.matrix(3, 5), f: P.l1() },
  ];
  const g = P.addQuadratic(P.nonnegative(), 0.5);
  const system = new GraphSystem(analyseGraph(toSaddle({ g, terms }), Infinity));
  const vector = () => Float64Array.from(random.vector(system.size));
  const [steps, last, w, v] = [vector().map(Math.exp), vector(), vector(), vector()];
  const dualSteps = steps.map((step) => 1.5 / step);
  const moveAt = (point) => {
    const move = new Float64Array(system.size);
    system.residual(point, v, move);
    system.solve(move);
    return move;
  };
  system.factor(steps, 1.5);
  const move = moveAt(last);
  for (const [j, entry] of move.entries()) v[j] += dualSteps[j] * entry;
  system.updateMove(last, w, dualSteps, move);
  expectClose(move, moveAt(w), 1e-12);
});

/** min c·x with Ax = b and x ≥ 0. The solution and its reduced costs each span six decades. */
function planted(seed, rows, columns) {
  const random = seeded(seed);
  const size = () => 10 ** (-6 * random.uniform());
  const A = random.matrix(rows, columns);
  const x = Array.from({ length: columns }, (_, j) => (j < rows ? size() : 0));
  const c = times(transpose(A), random.vector(rows)).map((cost, j) => cost + (x[j] ? 0 : size()));
  const problem = (b) => ({ K: A, g: P.addLinear(P.nonnegative(), c), f: P.point(b) });
  return { A, x, problem, b: times(A, x) };
}

describe("the central path", () => {
  it.each([1, 2, 3])("takes the iteration alone to a nearly degenerate vertex, seed %d", (seed) => {
    const { x, problem, b } = planted(seed, 40, 100);
    const result = solve(problem(b), { factorize: true, polish: false, tolerance: 1e-10 });
    expect(result).toMatchObject({ status: "optimal", method: "grpda", solvedBy: "iteration" });
    expect(result.iterations).toBeLessThan(250);
    expectClose(result.x, x, 1e-7);
  });

  it("is not needed from a warm start on the same pieces", () => {
    const { A, x, problem, b } = planted(5, 40, 100);
    const warmStart = solve(problem(b), { factorize: true });
    const moved = x.map((entry, j) => entry * (1 + j / 100));
    const result = solve(problem(times(A, moved)), { warmStart });
    expect(result).toMatchObject({ status: "optimal", solvedBy: "polishing", iterations: 0 });
    expectClose(result.x, moved, 1e-12);
  });

  it("is taken after all from a warm start that is far off", () => {
    const [first, second] = [planted(5, 40, 100), planted(6, 40, 100)];
    const warmStart = solve(first.problem(first.b), { factorize: true });
    const x = second.x.toReversed();
    const other = first.problem(times(first.A, x));
    const [warm, cold] = [solve(other, { warmStart }), solve(other, { factorize: true })];
    expect(warm.status).toBe("optimal");
    expectClose(warm.x, cold.x, 1e-9);
    expect(warm.iterations).toBeLessThan(2 * cold.iterations);
  });
});

it("leaves the far tails of a Gaussian out of the factor, and keeps a row in tiny units", () => {
  const bell = (i, j) => Math.exp(-((i - j) ** 2));
  const rows = Array.from({ length: 25 }, (_, i) =>
    Array.from({ length: 25 }, (_, j) => bell(i, j)),
  );
  const kept = (K) => analyseGraph(toSaddle({ K: dense(K), f: P.l1() }), Infinity).K.values.length;
  // exp(−8²) is above 1e-30, and exp(−9²) below.
  const band = rows.flat().filter((entry) => entry >= bell(0, 8)).length;
  expect(kept(rows)).toBe(band);
  expect(kept([...rows, rows.map(() => 1e-40)])).toBe(band + 25);
});
