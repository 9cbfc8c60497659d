// Installing and building, each skipped while its inputs are unchanged.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const STANDARD_ERROR = 2;
const NOT_BUILD_INPUTS = /^(node_modules|dist|test|\..*|.*\.generated\.ts|.*\.md)$/;

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Runs the pinned pnpm through npx, and exits if it fails. A quiet run shows its output only then. */
export function pnpm(pnpmArguments, { stdout = STANDARD_ERROR, isQuiet = false } = {}) {
  const { status, error, output } = spawnSync(
    "npx",
    ["--yes", manifestOf(root).packageManager, ...pnpmArguments],
    {
      cwd: root,
      stdio: isQuiet ? ["ignore", "pipe", "pipe"] : ["ignore", stdout, "inherit"],
      maxBuffer: Infinity,
      shell: process.platform === "win32",
      env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
    },
  );
  if (error) console.error(`Could not run npx: ${error.message}`);
  if (status === 0) return;
  for (const text of output ?? []) if (text) process.stderr.write(text);
  process.exit(status ?? 1);
}

let hasAnnounced = false;

/** Runs a step of the set-up. All the steps share one line of progress. */
function setUp(progress, pnpmArguments) {
  if (!hasAnnounced) console.error(progress);
  hasAnnounced = true;
  pnpm(pnpmArguments, { isQuiet: true });
}

function workspaceFolders() {
  return ["packages", "apps"]
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .filter((folder) => existsSync(join(folder, "package.json")));
}

/** The folders of a workspace package and of those that it depends on. */
function foldersBehind(name) {
  const folder = workspaceFolders().find((candidate) => manifestOf(candidate).name === name);
  if (!folder) return [];
  const dependencies = Object.keys(manifestOf(folder).dependencies ?? {});
  return [...new Set([folder, ...dependencies.flatMap(foldersBehind)])];
}

function buildInputs(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !NOT_BUILD_INPUTS.test(entry.name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? buildInputs(path) : [path];
    });
}

function whenChanged(name, inputs, outputs, action) {
  const hash = createHash("sha1");
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const fingerprint = hash.digest("hex");
  const stamp = join(root, "node_modules", ".cache", "grpda", name);
  const isComplete = [stamp, ...outputs].every((path) => existsSync(path));
  if (isComplete && readFileSync(stamp, "utf8") === fingerprint) return;
  action();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, fingerprint);
}

export function install() {
  whenChanged("install", [join(root, "pnpm-lock.yaml")], [], () =>
    setUp("Installing and building grpda. This takes a minute or two, once.", [
      "install",
      "--frozen-lockfile",
      "--ignore-scripts",
      "--config.confirmModulesPurge=false",
    ]),
  );
}

export function build(name) {
  const folders = foldersBehind(name);
  const settings = ["pnpm-lock.yaml", "tsconfig.base.json", "tsup.shared.ts"];
  const sources = [join(root, "assembly"), ...folders];
  const inputs = [...settings.map((file) => join(root, file)), ...sources.flatMap(buildInputs)];
  const outputs = folders.map((folder) => join(folder, "dist"));
  whenChanged(name, inputs, outputs, () =>
    setUp("Building what has changed.", [
      "exec",
      "turbo",
      "run",
      "build",
      `--filter=${name}`,
      "--output-logs=errors-only",
    ]),
  );
}
