import { InputError } from "@grpda/linalg";

const LONGEST_QUOTATION = 60;

/** Throws the error of a file that cannot be read. Start the message with the place: "line 3: ". */
export function refuse(message: string): never {
  throw new InputError("input", message);
}

/** A piece of the user's file for a message: in quotes, on one line, and not too long. */
export function quoted(text: string): string {
  const isLong = text.length > LONGEST_QUOTATION;
  return JSON.stringify(isLong ? `${text.slice(0, LONGEST_QUOTATION)}…` : text);
}
