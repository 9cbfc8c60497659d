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

/** Lets the event loop go all the way round, so that a signal that is waiting is heard. */
async function hearSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

async function replaceFile(
  path: string,
  contents: string | Uint8Array,
  mode?: number,
): Promise<void> {
  const temporary = join(dirname(path), `.grpda-${process.pid}-${Date.now()}.tmp`);
  // A listener holds a signal back until the event loop turns. At all other times there is none, so
  // Ctrl-C ends even a busy solver at once.
  const signals = ["SIGINT", "SIGTERM"];
  const leave = (): never => {
    fs.rmSync(temporary, { force: true });
    return process.exit(ExitCode.interrupted);
  };
  for (const signal of signals) process.on(signal, leave);
  try {
    fs.writeFileSync(temporary, contents, { flag: "wx", flush: true, mode });
    await hearSignals();
    fs.renameSync(temporary, path);
  } finally {
    fs.rmSync(temporary, { force: true });
    await hearSignals();
    for (const signal of signals) process.off(signal, leave);
  }
}

/** Writes a file whole or not at all. Check its path first with {@link checkOutputs}. */
export async function writeOutput(path: string, contents: string | Uint8Array): Promise<void> {
  try {
    const details = detailsOf(path);
    // A pipe or a device such as /dev/stdout is written to, never replaced. It may block for ever,
    // so no listener may stand between it and Ctrl-C.
    if (details && !details.isFile()) fs.writeFileSync(path, contents);
    else await replaceFile(details ? fs.realpathSync(path) : path, contents, details?.mode);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
