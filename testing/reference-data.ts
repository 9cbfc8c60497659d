import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, TestRunner } from "vitest";

/** Where `pnpm bench data` puts the public data sets, or else a copy that checkouts share. */
const folder = ["../data/", "../../shared/data/"]
  .map((path) => fileURLToPath(new URL(path, import.meta.url)))
  .find(existsSync);

/** The path of a public file. If it is absent, the test that asks for it is skipped. */
export function dataPath(name) {
  const path = folder + name;
  if (!existsSync(path)) TestRunner.getCurrentTest()?.context.skip(`${name} is not in ${folder}`);
  return path;
}

/** The reference values of a folder, by file. Call it inside a test, which an absent file skips. */
export function readReference(group) {
  const references = JSON.parse(readFileSync(dataPath(`${group}/reference.json`), "utf8"));
  return new Proxy(references, {
    get(_, file) {
      if (String(file).includes(".")) dataPath(`${group}/${String(file)}`);
      return references[file];
    },
  });
}

/** `describe`, for tests that read the public data sets. It says so when it skips them. */
export function describeWithData(name, body) {
  if (folder) return describe(name, body);
  process.stderr.write(`Skipped "${name}": \`pnpm bench data\` downloads the public data sets.\n`);
  return describe.skip(name, body);
}
