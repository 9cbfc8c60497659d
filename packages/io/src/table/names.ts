import { InputError } from "@grpda/linalg";
import { quoted } from "../input/refuse.js";

const MOST_LISTED = 40;

/** The name of a column that has none, as R gives it. */
const defaultName = (index: number): string => `V${index + 1}`;

/** A name without what people do not see as a difference: letter case, spacing, Unicode forms. */
export const folded = (name: string): string =>
  name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();

/** Whether one of the user's names may stand for a column, as {@link columnFinder} reads them. */
export const isAmong = (column: string, given: string[]): boolean =>
  given.some((name) => folded(name) === folded(column) || `V${name}` === column);

/** Names for a message, with the middle of a long list left out. */
export function listed(names: string[], most = MOST_LISTED): string {
  if (names.length <= most) return names.map(quoted).join(", ");
  const [head, tail] = [names.slice(0, most - 2), names.slice(-2)];
  return `${listed(head)}, … (${names.length - most} more), ${listed(tail)}`;
}

/** One name for each column, all different. */
export function nameColumns(header: string[], width: number, notes: Set<string>): string[] {
  const given = Array.from({ length: width }, (_, j) => header[j]?.normalize() || defaultName(j));
  const taken = new Set(given);
  const copies = new Map<string, number>();
  const renamed: string[] = [];
  const names = given.map((name) => {
    let copy = (copies.get(name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${name} (${copy})`)) copy++;
    copies.set(name, copy);
    if (copy > 1) renamed.push(`${name} (${copy})`);
    return copy > 1 ? `${name} (${copy})` : name;
  });
  if (renamed.length > 0) {
    notes.add(`Columns that share a name were numbered: ${listed(renamed, 8)}.`);
  }
  return names;
}

/**
 * A function that finds a column by its name, in any letter case if that leaves no doubt.
 * V3 is also found as "3". `argument` is the option that a wrong name is blamed on.
 */
export function columnFinder(names: string[]): (name: string, argument: string) => number {
  const exact = new Map(names.map((name, j) => [name, j]));
  const loose = new Map<string, number[]>();
  for (const [j, name] of names.entries()) {
    const key = folded(name);
    if (!loose.get(key)?.push(j)) loose.set(key, [j]);
  }
  return (name, argument) => {
    const index = exact.get(name.normalize());
    if (index !== undefined) return index;
    const isPosition = /^\d+$/.test(name) && names[Number(name) - 1] === `V${name}`;
    const matches = loose.get(folded(name)) ?? (isPosition ? [Number(name) - 1] : []);
    if (matches.length === 1) return matches[0];
    const message =
      matches.length > 1
        ? `${quoted(name)} could be any of the columns ${listed(matches.map((j) => names[j]))}; write it exactly`
        : `there is no column ${quoted(name)}; the columns are ${listed(names)}`;
    throw new InputError(argument, message);
  };
}
