import { gradient, identity } from "@grpda/linalg";
import { l1, squaredDistance } from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { iterate, solve, solveAsync } from "../src/index.js";
import { lassoGap } from "./support.js";

const random = seeded(8);
const K = random.matrix(20, 40);
const b = random.vector(20);
const problem = { K, g: l1(0.1), f: squaredDistance(b) };
const withoutClock = ({ seconds: _, ...rest }) => rest;

describe.each(["auto", "grpda-l"])("with %s", (method) => {
  it.each([
    ["iteration-limit", 7, { maxIterations: 7 }],
    ["iteration-limit", 0, { maxIterations: 0 }],
    ["time-limit", 0, { timeLimit: 0 }],
    ["stopped", 13, { stop: ({ iteration }) => iteration === 13 }],
  ])(
    "%s after %i iterations reports the true figures of its point",
    (status, iterations, options) => {
      const result = solve(problem, { method, ...options });
      expect(result).toMatchObject({ status, iterations });
      const { objective, gap } = lassoGap(K, b, 0.1, result);
      expectClose([result.objective, result.gap], [objective, gap], 1e-10);
      expect(result.gap).toBeGreaterThan(result.threshold);
    },
  );

  it("solve, iterate and solveAsync give the same bits", async () => {
    const result = withoutClock(solve(problem, { method }));
    expect(withoutClock(await solveAsync(problem, { method }))).toEqual(result);
    const states = iterate(problem, { method });
    let [next, count] = [states.next(), 0];
    for (; !next.done; next = states.next()) {
      expect(next.value.iteration).toBe(++count);
      next.value.x.fill(Number.NaN);
    }
    expect(withoutClock(next.value)).toEqual(result);
    expect(count).toBe(result.iterations);
  });

  it("runs to the limit with both tolerances 0, even from the exact answer", () => {
    const exact = { K: [[1]], g: l1(1), f: squaredDistance([3]) };
    const result = solve(exact, { method, x0: [2], y0: [-1], tolerance: 0, maxIterations: 99 });
    expect(result).toMatchObject({ status: "iteration-limit", iterations: 99, gap: 0 });
  });
});

it("the default returns the best point that it checked", () => {
  const gaps = [];
  const result = solve(problem, { maxIterations: 200, onProgress: ({ gap }) => gaps.push(gap) });
  expect(gaps).toEqual(gaps.toSorted((p, q) => q - p));
  expect(result.gap).toBeCloseTo(gaps.at(-1), 10);
});

it("solveAsync lets timers run, and stops when its signal aborts", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  const options = { tolerance: 0, maxIterations: Infinity, signal: controller.signal };
  const result = await solveAsync(problem, options);
  expect(result.status).toBe("stopped");
  expect(result.iterations).toBeGreaterThan(0);
  expect(await solveAsync(problem, options)).toMatchObject({ status: "stopped", iterations: 0 });
});

it("a signal stops a synchronous solve", () => {
  const controller = new AbortController();
  const onProgress = ({ iteration }) => iteration > 0 && controller.abort();
  const options = { tolerance: 0, maxIterations: Infinity, signal: controller.signal };
  expect(solve(problem, { ...options, onProgress }).status).toBe("stopped");
  expect(() => solve(problem, { signal: true })).toThrow("signal must be an AbortSignal");
});

it("a signal breaks off an analysis or a factorisation, and leaves a sound answer", () => {
  const grid = { width: 22, height: 22, depth: 22 };
  const data = Float64Array.from({ length: 22 ** 3 }, (_, i) => Math.sin(i));
  const denoising = { g: squaredDistance(data), K: gradient(grid), f: l1(0.3) };
  /** With a signal that aborts when it has been read so often. */
  const run = (patience) => {
    let reads = 0;
    const get = () => reads++ >= patience;
    const signal = Object.defineProperty(new AbortController().signal, "aborted", { get });
    return { ...solve(denoising, { factorize: true, maxIterations: 1, signal }), reads };
  };
  const whole = run(Infinity);
  expect(whole).toMatchObject({ method: "grpda", factorizations: 1 });
  const [inAnalysis, inFactor] = [run(10), run(whole.reads - 20)];
  expect(inAnalysis).toMatchObject({ status: "stopped", factorizations: 0 });
  expect(inFactor).toMatchObject({ status: "stopped", factorizations: 1, method: "agrpda-l" });
  for (const { objective, gap } of [inAnalysis, inFactor])
    expect(objective - gap).toBeLessThanOrEqual(whole.objective);
});

it("stacks several terms", () => {
  const terms = [
    { K: K.slice(0, 5), f: squaredDistance(b.slice(0, 5)) },
    { K: identity(40), f: l1(0.04) },
    { K: K.slice(5), f: squaredDistance(b.slice(5)) },
  ];
  const result = solve({ g: l1(0.06), terms }, { tolerance: 1e-9 });
  expect(result).toMatchObject({ status: "optimal", certificate: "gap" });
  expect(result.y).toHaveLength(60);
  expect(result.objective).toBeCloseTo(solve(problem, { tolerance: 1e-11 }).objective, 8);
});

it("makes no vector inside an iteration", () => {
  const Original = Float64Array;
  const slice = Original.prototype.slice;
  const named = ["grpda", "grpda-l", "agrpda-l", "pda-l"].map((method) => ({ method }));
  for (const options of [{ factorize: false }, { factorize: true }, ...named]) {
    let made = 0;
    const marks = [];
    globalThis.Float64Array = new Proxy(Original, {
      construct(target, parameters) {
        made++;
        return new target(...parameters);
      },
    });
    Original.prototype.slice = function (...range) {
      made++;
      return slice.apply(this, range);
    };
    try {
      solve(problem, { ...options, tolerance: 0, stop: () => marks.push(made) === 500 });
    } finally {
      globalThis.Float64Array = Original;
      delete Original.prototype.slice;
    }
    expect(marks[0]).toBeGreaterThan(0);
    expect(marks[499]).toBe(marks[20]);
  }
});
