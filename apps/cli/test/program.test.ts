import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { grpda, main, refusal, root, scratch } from "./grpda.js";

test("without arguments it prints help with examples", () => {
  expect(grpda([])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
});

test("an unknown flag is refused in one line, with control characters escaped", () => {
  expect(refusal(["--\x1b[2J"])).toContain("--\\u001b[2J");
});

test("a file that a list of names has swallowed is explained", () => {
  expect(refusal(["fit", "--ignore", "id", "data.csv"])).toContain("before any flag");
  expect(refusal(["fit"])).toBe("grpda: missing required argument 'file'");
});

test("Ctrl-C ends a write to a pipe that nobody reads", async () => {
  const fifo = scratch()("fifo");
  execFileSync("mkfifo", [fifo]);
  const words = ["fit", "examples/houses.csv", "--lambda", "1", "--out", fifo];
  const child = spawn(process.execPath, [main, ...words], { cwd: root });
  await once(child.stderr, "data");
  await setTimeout(500);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});

test("Ctrl-C while a file is written exits with 130, and leaves the old one", () => {
  // The signal comes from inside the write, so that no timing is involved.
  const interrupt = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    const write = fs.writeFileSync;
    fs.writeFileSync = (...given) => { write(...given); process.kill(process.pid, "SIGINT"); };
    syncBuiltinESMExports();`;
  const path = scratch({ "model.json": "old", "interrupt.mjs": interrupt });
  const words = ["fit", "examples/houses.csv", "--lambda", "1", "--out", path("model.json")];
  const { status } = spawnSync(
    process.execPath,
    ["--import", path("interrupt.mjs"), main, ...words],
    { cwd: root },
  );
  expect([status, readdirSync(path()), readFileSync(path("model.json"), "utf8")]).toEqual([
    130,
    ["interrupt.mjs", "model.json"],
    "old",
  ]);
});

test("the time limit ends the reading of a file too", () => {
  // A clock that gains three seconds at each look.
  const path = scratch({ "clock.mjs": "let now = 0; performance.now = () => (now += 3000);" });
  const words = ["fit", "examples/houses.csv", "--time-limit", "1", "--json"];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", path("clock.mjs"), main, ...words],
    { cwd: root, encoding: "utf8" },
  );
  expect([status, JSON.parse(stdout)]).toEqual([3, { status: "time-limit" }]);
  expect(stderr).toContain("still being read");
});
