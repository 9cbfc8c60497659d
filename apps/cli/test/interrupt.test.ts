import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeWait, Forecast } from "../src/frame/forecast.js";
import { main, root, scratch } from "./grpda.js";

const ENDLESS = ["--tolerance", "0", "--max-iterations", "1000000000000", "--json"];

/** Sends the signal from the listener's own script, so that no timing is involved. */
const PROBE = `import threads from "node:worker_threads"; import { syncBuiltinESMExports } from "node:module";
  threads.Worker = class extends threads.Worker {
    constructor(source, options) {
      super(source.replace('"wait()", { wait }', '"process.kill(process.pid, 2), wait()", { wait, process }'), options);
    }
  };
  syncBuiltinESMExports();`;

async function interrupted(words) {
  const probe = scratch({ "probe.mjs": PROBE })("probe.mjs");
  const child = spawn(process.execPath, ["--import", probe, main, ...words, ...ENDLESS], {
    cwd: root,
  });
  const [output, [code]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
  const result = JSON.parse(output.join(""));
  expect([code, result.status]).toEqual([130, "stopped"]);
  return result;
}

test("Ctrl-C prints the fit so far, and leaves the old model as it was", async () => {
  const out = scratch({ "model.json": "old" })("model.json");
  const result = await interrupted(["fit", "examples/houses.csv", "--lambda", "1", "--out", out]);
  expect(result.explained).toBeGreaterThan(0.5);
  expect(readFileSync(out, "utf8")).toBe("old");
});

test("Ctrl-C writes the picture so far", async () => {
  const out = scratch()("out.png");
  const result = await interrupted(["denoise", "examples/noisy.png", out]);
  expect([result.width, readFileSync(out).length > 10_000]).toEqual([160, true]);
});

test("Ctrl-C prints the strategies so far", async () => {
  const game = scratch({ "game.csv": "2,0\n0,1\n" })("game.csv");
  expect((await interrupted(["game", game])).value).toBeCloseTo(2 / 3, 4);
});

test.each([
  ["lp", "Maximize\n 3 x + 5 y\nSubject To\n 3 x + 2 y <= 18\n x + 3 y <= 20\nEnd\n", 36],
  ["qp", "Minimize\n [ 2 x^2 + 2 y^2 ] / 2\nSubject To\n x + y >= 2\nEnd\n", 2],
])("Ctrl-C prints the best point of %s, and writes a new file", async (name, text, optimum) => {
  const path = scratch({ "model.lp": text });
  const result = await interrupted([name, path("model.lp"), "--out", path("x.csv")]);
  expect(result.objective).toBeCloseTo(optimum, 3);
  expect(readFileSync(path("x.csv"), "utf8")).toContain("column,x,");
});

test("the time left goes by the pace of late, and is not given while there is none", () => {
  const forecast = new Forecast();
  for (const [seconds, left] of [
    [0, 100],
    [5, 20],
    [8, 10],
    [9, 15],
  ])
    forecast.add(seconds, left);
  expect([forecast.secondsLeft(10), forecast.secondsLeft(20)]).toEqual([5, undefined]);
  expect([4.2, 300].map(describeWait)).toEqual(["about 5 s left", "about 5 min left"]);
});
