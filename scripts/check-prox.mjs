// Behind `pnpm check:prox [name…]`: all that a change to @grpda/prox needs, with no other package built.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./setup.mjs";

const names = process.argv.slice(2);
const exported = readFileSync(join(root, "packages/prox/src/index.ts"), "utf8").split(/\W+/);
const unknown = names.find((name) => !exported.includes(name));
if (unknown !== undefined) {
  console.error(`${unknown} is not exported by packages/prox/src/index.ts.`);
  process.exit(1);
}

/** Runs a tool's script in a folder of the workspace, and exits if it fails. */
function run(folder, script, ...words) {
  const command = [join(root, "node_modules", script), ...words];
  const { status } = spawnSync(process.execPath, command, {
    cwd: join(root, folder),
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}
const vitest = (folder, ...words) =>
  run(folder, "vitest/vitest.mjs", "run", "--hideSkippedTests", ...words);

run(".", "@biomejs/biome/bin/biome", "check", "--write", "--error-on-warnings", "packages/prox");
await import("../packages/prox/assembly/build.mjs");
// The build checks the types, and writes the declarations that the report of names reads.
run("packages/prox", "tsup/dist/cli-default.js");
vitest("packages/prox", "docs", "-u");
if (names.length === 0) vitest("packages/prox", "laws");
else vitest("packages/prox", "laws", "long-vectors", "-t", `'(${names.join("|")})'|has a row`);
vitest("checks", "api-report", "-u", "-t", "of prox");
