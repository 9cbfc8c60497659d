// Runs the built command as a user would. Build it first: `npm start -- --version`.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../../../", import.meta.url));
export const main = join(root, "apps/cli/dist/main.js");

/** Runs `grpda ...words` in the repository's root, with `input` on standard input. */
export function grpda(words, input: string | Uint8Array = "") {
  const options = { cwd: root, input, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...words], options);
  return { status, stdout, stderr };
}

/** The result of a run that must succeed. */
export function grpdaJson(words, input: string | Uint8Array = "") {
  const { status, stdout, stderr } = grpda([...words, "--json"], input);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The message of a run that must be refused: exit code 2, one line, and no output. */
export function refusal(words, input: string | Uint8Array = "") {
  const { status, stdout, stderr } = grpda(words, input);
  expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
  const lines = stderr.split("\n").filter((line) => line !== "" && !line.startsWith("Note: "));
  expect(lines).toEqual([expect.stringMatching(/^grpda: /)]);
  return lines[0];
}

/** A folder with these files, removed after the test. Returns a function from names to paths. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "grpda-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return (name = "") => join(folder, name);
}
