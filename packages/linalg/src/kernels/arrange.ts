import { even } from "./block.js";

/** Offsets for arrays of these lengths in doubles, one after the other, and their total. */
export function arrange<Name extends string>(
  lengths: Record<Name, number>,
): Record<Name | "end", number> {
  const offsets: Record<string, number> = {};
  let end = 0;
  for (const [name, length] of Object.entries<number>(lengths)) {
    offsets[name] = end;
    end += even(Math.ceil(length));
  }
  offsets.end = end;
  return offsets;
}
