import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { build } from "tsup";
import { afterEach, expect, it, vi } from "vitest";
import { expectClose, maxAbs } from "#testing/arithmetic";
import { seeded } from "#testing/random";

const random = seeded(7);
const [rows, columns] = [1003, 701];
const data = random.vector(rows * columns);
const [x, y] = [random.vector(columns), random.vector(rows)];
const values = data.subarray(0, 200_000);
const triplets = {
  rows,
  columns,
  values,
  // Uneven rows, so that the bands differ in height.
  rowIndices: values.map(() => Math.floor(rows * random.uniform() ** 2)),
  columnIndices: values.map(() => random.integer(0, columns - 1)),
};
const started = [];

/** A fresh copy of the package on a machine of three cores, whose workers come from `start`. */
async function load(start = (source, options) => new Worker(source, options)) {
  function StandIn(source, options) {
    started.push(start(source, options));
    return started.at(-1);
  }
  const modules = { os: { availableParallelism: () => 3 }, worker_threads: { Worker: StandIn } };
  vi.resetModules();
  const linalg = await import("../src/index.js");
  const { theTeam } = await import("../src/kernels/threads/team.js");
  const internal = await import("../src/internal.js");
  const { Gram } = await import("../src/factor/gram.js");
  const { SingleOperator } = await import("../src/stored/single-operator.js");
  vi.spyOn(process, "getBuiltinModule").mockImplementation((name) => modules[name]);
  const matrix = (threads = 3) => linalg.dense({ rows, columns, data }, { threads });
  return { ...internal, ...linalg, Gram, SingleOperator, theTeam, matrix };
}

afterEach(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.resetModules();
  await Promise.all(started.splice(0).map((worker) => worker.terminate()));
});

const doubles = (bytes) => new Float64Array(Uint8Array.from(bytes).buffer);

/** Every product of K, end to end. */
function products(K) {
  const parts = [rows, columns, rows, columns].map((length) => new Float64Array(length));
  K.apply(x, parts[0]);
  K.applyAdjoint(y, parts[1]);
  K.applyNormal?.(x, parts[2], parts[3]);
  return Buffer.concat(parts.map((part) => new Uint8Array(part.buffer)));
}

/** Repeats the products until `isDone`. They must equal the first, which no worker has touched. */
async function expectSteady(K, isDone = (round) => round >= 30) {
  const first = products(K);
  for (let round = 0; !isDone(round); round++) {
    expect(products(K).equals(first)).toBe(true);
    if (round % 10 === 9) await pause(5);
  }
}

it.each(["dense", "sparse"])(
  "shares %s products, with the same bits whoever does a part",
  async (layout) => {
    const { matrix, sparse, theTeam, withThreads } = await load();
    const alone = layout === "dense" ? matrix(1) : sparse(triplets);
    const K = withThreads(alone, 4);
    expect([alone.threads, K.threads, K.layout]).toEqual([1, 4, layout]);
    await expectSteady(K, () => theTeam().delegated >= 30);
    expect(started).toHaveLength(2);
    expect(products(K).equals(products(alone))).toBe(true);
  },
);

it("shares products in single precision", async () => {
  const { SingleOperator, matrix, theTeam } = await load();
  const K = new SingleOperator({ rows, columns }, "K", "simd", 2);
  for (let i = 0; i < rows; i++)
    K.entries().set(data.subarray(i * columns, (i + 1) * columns), i * K.stride);
  await expectSteady(K, () => theTeam().delegated >= 30);
  const firstTwo = (operator) => doubles(products(operator)).subarray(0, rows + columns);
  const exact = firstTwo(matrix(1));
  expectClose(firstTwo(K), exact, 1e-6 * maxAbs(exact));
});

it("shares a Gram matrix, with the bits of one thread", async () => {
  const { Gram, theTeam } = await load();
  function gramBy(threads) {
    const gram = new Gram(columns, 500, "simd");
    for (const count of [7, 395]) {
      gram.extend(count);
      for (let i = 0; i < count; i++)
        gram.lastVectors(count).set(data.subarray(i * columns, (i + 1) * columns), i * gram.length);
      gram.cross(count, threads);
    }
    const out = new Float64Array(gram.size);
    gram.addProduct(y.subarray(0, gram.size), out);
    return out;
  }
  const alone = gramBy(1);
  do {
    expect(gramBy(3)).toEqual(alone);
    await pause(5);
  } while (theTeam().delegated < 3);
});

it.each([
  [
    "cannot be started",
    () => {
      throw new Error("refused");
    },
  ],
  ["never get going", () => ({ on() {}, unref() {}, terminate() {} })],
  ["crash", (_, options) => new Worker("throw new Error()", options)],
])("finishes alone when the workers %s", async (_, start) => {
  const { matrix, theTeam } = await load(start);
  await expectSteady(matrix());
  expect(theTeam().delegated).toBe(0);
});

it("finishes alone when a worker takes a part and never returns", async () => {
  const stalls = `const { queue } = require("worker_threads").workerData;
    while (Atomics.compareExchange(queue.calls[5], 0, 1, 0) !== 1);`;
  const { matrix, theTeam } = await load((_, options) => new Worker(stalls, options));
  const K = matrix(2);
  await expectSteady(K, () => !theTeam().isFree());
  await expectSteady(K);
});

it("reaches the matrices inside a composed operator, and keeps an altered copy as it is", async () => {
  const {
    adjoint,
    blockDiagonal,
    centerColumns,
    horizontalStack,
    identity,
    product,
    scaled,
    sum,
    ...rest
  } = await load();
  const { matrix, theTeam, withThreads } = rest;
  const inner = sum([scaled(centerColumns(matrix(1)), 2), matrix(1)]);
  const K = adjoint(
    horizontalStack([product([identity(columns), adjoint(blockDiagonal([inner]))])]),
  );
  const shared = withThreads(K, 2);
  await expectSteady(shared, () => theTeam().delegated > 0);
  expectClose(doubles(products(shared)), doubles(products(K)), 1e-10);
  expect(withThreads(K, 1)).toBe(K);
  const altered = { ...K, apply() {} };
  expect(withThreads(altered, 2)).toBe(altered);
});

it("works alone where there is no shared memory", async () => {
  const { matrix, theTeam } = await load();
  vi.stubGlobal("SharedArrayBuffer", undefined);
  await expectSteady(matrix());
  expect([theTeam(), started.length]).toEqual([null, 0]);
});

it("shares copies of the matrices in use together, and of no others", async () => {
  const { matrix, theTeam } = await load();
  const copies = () => Math.floor(theTeam().arena.heap.doubles.length / data.length);
  // A copy is made only while no worker is late.
  async function use(matrices) {
    for (let round = 0; round < 12; round++) {
      for (const K of matrices) products(K);
      while (!theTeam().isFree()) await pause(1);
    }
  }
  for (let k = 0; k < 8; k++) await use([matrix()]);
  expect(copies()).toBe(1);
  const together = [matrix(), matrix(), matrix()];
  while (copies() < 3) await use(together);
  for (const K of together) await expectSteady(K);
  expect(copies()).toBe(3);
});

it("lets idle workers go, and starts others on demand", async () => {
  const { matrix, theTeam } = await load();
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const K = matrix(2);
  await expectSteady(K, () => theTeam().delegated > 0);
  const terminate = vi.spyOn(started[0], "terminate");
  vi.advanceTimersByTime(10_000);
  expect(terminate).toHaveBeenCalled();
  await expectSteady(K, () => theTeam().delegated > 0);
  expect(started).toHaveLength(2);
});

it("lets the process end, from a minified bundle whose workers have had work", async () => {
  const folder = mkdtempSync(join(tmpdir(), "grpda-threads-"));
  const source = (path) => fileURLToPath(new URL(`../src/${path}.ts`, import.meta.url));
  const entry = { dense: source("stored/dense"), team: source("kernels/threads/team") };
  const format = { format: "esm", minify: true, outExtension: () => ({ js: ".mjs" }) };
  await build({ ...format, entry, outDir: folder, config: false, silent: true });
  const url = (name) => JSON.stringify(pathToFileURL(join(folder, `${name}.mjs`)));
  const program = `import os from "node:os";
    import { dense } from ${url("dense")};
    import { theTeam } from ${url("team")};
    os.availableParallelism = () => 2;
    const ones = (length) => new Float64Array(length).fill(1);
    const K = dense({ rows: 900, columns: 900, data: ones(900 * 900) }, { threads: 2 });
    const out = ones(900);
    while (theTeam().delegated === 0) K.applyAdjoint(ones(900), out);
    process.stdout.write(String(out[899]));`;
  try {
    const flags = ["--no-concurrent-recompilation", "--input-type=module", "--eval", program];
    expect(String(execFileSync(process.execPath, flags, { timeout: 60_000 }))).toBe("900");
  } finally {
    rmSync(folder, { recursive: true });
  }
});
