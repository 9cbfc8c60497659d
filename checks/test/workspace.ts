import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const LIBRARIES = ["linalg", "prox", "core", "problems", "model", "io"];
export const PUBLISHED = [...LIBRARIES.map((name) => `packages/${name}`), "apps/cli"];

export const read = (path) => readFileSync(join(root, path), "utf8");
export const manifestOf = (folder) => JSON.parse(read(join(folder, "package.json")));

/** The files below a folder of the workspace whose names end so, as paths from its root. */
export const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "grpda-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 120_000);
  return folder;
}

// Without what pnpm adds, so that a program sees what it would in a user's shell.
const isAdded = (name) =>
  /^(npm_(package|lifecycle)_|npm_config_user_agent|NODE_PATH|INIT_CWD)/.test(name);
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isAdded(name)));

/** Runs a program and gives its standard output. A failure shows all that it printed. */
export async function run(cwd, command, ...commandArguments) {
  try {
    return (await promisify(execFile)(command, commandArguments, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Runs Node, safe from its own rare hang at exit (see docs/modelling.md). */
export const node = (cwd, ...words) => run(cwd, "node", "--no-concurrent-recompilation", ...words);

export const tool = (name) => join(root, "node_modules/.bin", name);
