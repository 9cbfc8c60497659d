import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe } from "vitest";
import { installInto, itServesAUser } from "./consumer.js";
import { root, scratchFolder } from "./workspace.js";

// It builds the last commit from nothing, so it says little about work in progress.
const isWanted = Boolean(process.env.CI) && existsSync(join(root, ".git"));
if (!isWanted)
  process.stderr.write("Skipped the install from git: set CI=true, in a git checkout.\n");

describe.skipIf(!isWanted)("the repository, installed from git", () => {
  const folder = isWanted ? scratchFolder() : "";
  beforeAll(() => installInto(folder, `git+${pathToFileURL(join(root, ".git"))}`));
  itServesAUser(folder, () => "grpda");
});
