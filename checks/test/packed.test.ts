import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { itShakes } from "./bundle-sizes.js";
import { installInto, itServesAUser } from "./consumer.js";
import { manifestOf, node, PUBLISHED, root, run, scratchFolder } from "./workspace.js";

const scratch = scratchFolder();
const tarballOf = (folder) =>
  join(scratch, `grpda-${basename(folder)}-${manifestOf(folder).version}.tgz`);
const checker = (name) => join(root, "checks/node_modules/.bin", name);

beforeAll(async () => {
  const filters = PUBLISHED.flatMap((folder) => ["--filter", `./${folder}`]);
  await run(root, "pnpm", ...filters, "pack", "--pack-destination", scratch);
});

it.each(PUBLISHED)("%s passes publint and are-the-types-wrong", async (folder) => {
  await run(scratch, checker("publint"), "run", tarballOf(folder), "--strict");
  if (!folder.startsWith("packages/")) return;
  expect(await run(scratch, checker("attw"), tarballOf(folder), "--no-definitely-typed")).toContain(
    "No problems found",
  );
  expect(manifestOf(folder).sideEffects).toBe(false);
});

describe("the tarballs, installed in an empty folder", () => {
  const folder = join(scratch, "all");
  beforeAll(() => installInto(folder, ...PUBLISHED.map(tarballOf)));
  itServesAUser(folder, (name) => `@grpda/${name}`);
  itShakes(folder, (name) => `@grpda/${name}`);

  it.each(PUBLISHED)("%s brings its README and the licence", (source) => {
    const installed = readdirSync(join(folder, "node_modules/@grpda", basename(source)));
    expect(installed).toEqual(expect.arrayContaining(["LICENSE", "README.md", "dist"]));
  });
});

it("@grpda/prox installs and runs alone", async () => {
  const folder = join(scratch, "prox");
  await installInto(folder, tarballOf("packages/prox"));
  expect(existsSync(join(folder, "node_modules/@grpda/core"))).toBe(false);
  const source =
    'const { l1, prox } = require("@grpda/prox"); console.log(prox(l1(), [3, -0.5]).join())';
  expect(await node(folder, "-e", source)).toBe("2,0\n");
});
