import { checkFileSize, type Input, InputError } from "@grpda/io";
import { flagOf } from "../flag.js";

/** A file, or text that was typed or generated. */
export type Source = File | string;

async function contentsOf(source: Source): Promise<Input> {
  if (typeof source === "string") return source;
  checkFileSize(source.size);
  try {
    return new Uint8Array(await source.arrayBuffer());
  } catch {
    const reason = "it is a folder, or has changed since it was chosen";
    throw new InputError("file", `cannot read ${source.name}: ${reason}`);
  }
}

/** Gives a source to a reader. As in the command, errors name the file or the flag. */
export async function readSource<Read>(
  source: Source,
  read: (input: Input) => Read,
): Promise<Read> {
  try {
    return read(await contentsOf(source));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { argument, message } = error;
    if (argument === "input") {
      throw typeof source === "string"
        ? error
        : new InputError("file", `${source.name}: ${message}`);
    }
    if (!message.startsWith(`${argument} `)) throw error;
    throw new InputError(argument, flagOf(argument) + message.slice(argument.length));
  }
}
