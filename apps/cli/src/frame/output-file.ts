import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "@grpda/linalg";
import { ExitCode } from "./exit-code.js";
import { fileError } from "./file-error.js";

const detailsOf = (path: string): fs.Stats | undefined =>
  fs.statSync(path, { throwIfNoEntry: false });

/** The same for every path to one file, through links too. */
function identityOf(path: string): string {
  const details = path === "-" ? fs.fstatSync(0) : detailsOf(path);
  if (details) return `${details.dev}:${details.ino}`;
  return join(fs.realpathSync(dirname(path)), basename(path));
}

/** Refuses, before any work is done, an output that cannot be written or would replace an input. */
export function checkOutputs(outputs: (string | undefined)[], inputs: string[]): void {
  const present = inputs.filter((path) => path === "-" || fs.existsSync(path));
  const taken = new Map(present.map((path) => [identityOf(path), "it is an input"]));
  for (const path of outputs) {
    if (path === undefined) continue;
    if (path === "-" || path === "") {
      throw new InputError("file", `an output needs the name of a file, not "${path}"`);
    }
    try {
      const details = detailsOf(path);
      if (details?.isDirectory() || /[\\/]$/.test(path)) throw new Error("it is a folder");
      if (details && !details.isFile()) continue;
      fs.accessSync(dirname(path), fs.constants.W_OK);
      if (details) fs.accessSync(path, fs.constants.W_OK);
      const identity = identityOf(path);
      if (taken.has(identity)) throw new Error(`${taken.get(identity)}; choose another name`);
      taken.set(identity, "it is named for two outputs");
    } catch (error) {
      throw fileError("write", path, error);
    }
  }
}

function replaceFile(path: string, contents: string | Uint8Array): void {
  const details = detailsOf(path);
  // A pipe or a device such as /dev/stdout is written to, never replaced.
  if (details && !details.isFile()) {
    fs.writeFileSync(path, contents);
    return;
  }
  const target = details ? fs.realpathSync(path) : path;
  const temporary = join(dirname(target), `.grpda-${process.pid}-${Date.now()}.tmp`);
  try {
    fs.writeFileSync(temporary, contents, { flag: "wx", flush: true, mode: details?.mode });
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Writes a file whole or not at all. Check its path first with {@link checkOutputs}. */
export async function writeOutput(path: string, contents: string | Uint8Array): Promise<void> {
  // A listener holds a signal back until the event loop turns, when no temporary file is left.
  // At all other times there is none, so Ctrl-C ends even a busy solver at once.
  const signals = ["SIGINT", "SIGTERM"];
  const leave = (): never => process.exit(ExitCode.interrupted);
  for (const signal of signals) process.on(signal, leave);
  try {
    replaceFile(path, contents);
  } catch (error) {
    throw fileError("write", path, error);
  } finally {
    await setImmediate();
    for (const signal of signals) process.off(signal, leave);
  }
}
