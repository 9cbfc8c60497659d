import { checkLimit, limits } from "../limits.js";
import { HEADING } from "./headings.js";
import { LABEL, NUMBER, WORD } from "./words.js";

const TOKEN = new RegExp(`(?<!\\S)(${LABEL.source})|${NUMBER.source}|(${WORD.source})`, "gi");
const RESERVED = /^(?:free$|inf(?:inity)?$|[∞≤≥−–×/])/i;

/** Counts different names from their hashes alone. Two may pass for one, but never one for two. */
class DifferentNames {
  size = 0;
  private readonly slots = new Int32Array(2 * limits.programNames);

  add(name: string): void {
    // Two hashes of the FNV-1a kind: one picks the slot, and the other is kept in it.
    let place = 0x811c9dc5 | 0;
    let mark = place;
    for (let k = 0; k < name.length; k++) {
      place = Math.imul(place ^ name.charCodeAt(k), 0x01000193);
      mark = Math.imul(mark ^ name.charCodeAt(k), 0x5bd1e995);
    }
    mark ||= 1;
    const { slots } = this;
    let slot = (place >>> 0) % slots.length;
    while (slots[slot] !== 0 && slots[slot] !== mark) slot = (slot + 1) % slots.length;
    if (slots[slot] === 0) this.size++;
    slots[slot] = mark;
  }
}

/**
 * Refuses a file with too many variables or named rows, by counting its words and keeping none.
 * The format has no sizes at its top, so reading would find out only after gigabytes.
 */
export function takeCensus(text: Iterable<string>, most: number = limits.programNames): void {
  const variables = new DifferentNames();
  let [headings, rows] = [0, 0];
  for (const written of text) {
    const comment = written.indexOf("\\");
    const line = (comment < 0 ? written : written.slice(0, comment)).trimStart();
    HEADING.lastIndex = 0;
    if (HEADING.test(line)) headings++;
    TOKEN.lastIndex = HEADING.lastIndex;
    for (let token = TOKEN.exec(line); token; token = TOKEN.exec(line)) {
      const [, label, name] = token;
      // A label under the first heading is the objective's.
      if (label && headings > 1) checkLimit(++rows, most, "the number of rows");
      if (!name || RESERVED.test(name)) continue;
      variables.add(name.endsWith(",") ? name.slice(0, -1) : name);
      checkLimit(variables.size, most, "the number of columns");
    }
  }
}
