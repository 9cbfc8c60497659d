import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { itShakes } from "./bundle-sizes.js";
import { installInto, itServesAUser } from "./consumer.js";
import { LIBRARIES, node, read, root, scratchFolder } from "./workspace.js";

// It builds the last commit from nothing, so it says little about work in progress.
const isWanted = Boolean(process.env.CI) && existsSync(join(root, ".git"));
if (!isWanted)
  process.stderr.write("Skipped the install from git: set CI=true, in a git checkout.\n");

describe.skipIf(!isWanted)("the repository, installed from git", () => {
  const folder = isWanted ? scratchFolder() : "";
  beforeAll(() => installInto(folder, `git+${pathToFileURL(join(root, ".git"))}`));
  // Names from the subpaths and from the whole package must work together, types included.
  itServesAUser(folder, (name) => (["core", "model"].includes(name) ? "grpda" : `grpda/${name}`));
  describe("by a subpath", () => itShakes(folder, (name) => `grpda/${name}`));
  describe("from the whole package", () => itShakes(folder, () => "grpda"));

  it.each(LIBRARIES)("grpda/%s has the names of the package", async (name) => {
    const source = `console.log(Object.keys(require("grpda/${name}")).sort().join())`;
    const names = Object.keys(await import(`@grpda/${name}`)).sort();
    expect(await node(folder, "-e", source)).toBe(`${names.join()}\n`);
  });

  it("runs the README's example as it stands", async () => {
    const [, source] = read("README.md").match(/^```ts\n(.*?)^```/ms);
    writeFileSync(join(folder, "readme.mjs"), source);
    expect(await node(folder, "readme.mjs")).toMatch(/^optimal 2 6\n/);
  });
});
