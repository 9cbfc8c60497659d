import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { checkFileSize, type Input, InputError } from "@grpda/io";
import { offTheClock, readInTime } from "./clock.js";
import { fileError } from "./file-error.js";

const CHUNK = 2 ** 16;

const nameOf = (path: string): string => (path === "-" ? "standard input" : path);

function* chunksOf(path: string): Generator<Uint8Array> {
  const chunk = new Uint8Array(CHUNK);
  const descriptor = openSync(path, "r");
  try {
    for (;;) {
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

async function gather(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkFileSize(size);
    chunks.push(chunk);
  }
  return chunks;
}

/** A file on disk is read as it is needed. A pipe can be read only once, so it is kept. */
async function open(path: string): Promise<Input> {
  const details = path === "-" ? undefined : statSync(path);
  if (details?.isFile()) {
    checkFileSize(details.size);
    return () => chunksOf(path);
  }
  const chunks = await offTheClock(() => gather(details ? createReadStream(path) : process.stdin));
  return () => chunks;
}

/** Gives a file, or standard input for "-", to a reader. Errors in its contents name the file. */
export async function readInput<T>(path: string, read: (input: Input) => T): Promise<T> {
  try {
    const input = await open(path);
    return readInTime(() => read(input));
  } catch (error) {
    if (error instanceof Error && "syscall" in error) throw fileError("read", nameOf(path), error);
    if (!(error instanceof InputError) || error.argument !== "input") throw error;
    throw new InputError("file", `${nameOf(path)}: ${error.message}`);
  }
}
