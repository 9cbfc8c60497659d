import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";

const folder = fileURLToPath(new URL("../../shared/data/", import.meta.url));

/** The path of a public data set. They are kept beside the checkout, and may be absent. */
export const dataPath = (name) => folder + name;

/** The reference values of one folder of data sets. Call it inside a test. */
export const readReference = (group) =>
  JSON.parse(readFileSync(dataPath(`${group}/reference.json`), "utf8"));

/** `describe`, for tests that read the public data sets. It says so when it skips them. */
export function describeWithData(name, body) {
  if (existsSync(folder)) return describe(name, body);
  process.stderr.write(`Skipped "${name}": the public data sets are not in ../shared/data.\n`);
  return describe.skip(name, body);
}
