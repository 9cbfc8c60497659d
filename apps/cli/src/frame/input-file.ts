import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { type Input, InputError, limits } from "@grpda/io";
import { fileError } from "./file-error.js";

const CHUNK = 2 ** 16;

export const nameOf = (path: string): string => (path === "-" ? "standard input" : path);

function checkSize(size: number, path: string): void {
  if (size <= limits.bytes) return;
  const limit = `${limits.bytes / 2 ** 30} GiB`;
  throw new InputError("file", `${nameOf(path)}: the file is above the limit of ${limit}`);
}

function* chunksOf(path: string): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    for (;;) {
      const chunk = new Uint8Array(CHUNK);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** A file on disk is read as it is needed. A pipe can be read only once, so it is kept. */
async function open(path: string): Promise<Input> {
  const details = path === "-" ? undefined : statSync(path);
  if (details?.isFile()) {
    checkSize(details.size, path);
    return () => chunksOf(path);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of details ? createReadStream(path) : process.stdin) {
    size += chunk.length;
    checkSize(size, path);
    chunks.push(chunk);
  }
  return () => chunks;
}

/** Gives a file, or standard input for "-", to a reader. Errors in its contents name the file. */
export async function readInput<T>(
  path: string,
  read: (input: Input) => T | Promise<T>,
): Promise<T> {
  try {
    return await read(await open(path));
  } catch (error) {
    if (error instanceof Error && "syscall" in error) throw fileError("read", nameOf(path), error);
    if (!(error instanceof InputError) || error.argument !== "input") throw error;
    throw new InputError("file", `${nameOf(path)}: ${error.message}`);
  }
}
