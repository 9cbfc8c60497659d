import { checkLimit, limits } from "../limits.js";
import { damaged, type Member } from "./zip.js";

/** A tag, with the text that stands before it. */
export interface Tag {
  /** Without its namespace. */
  name: string;
  /** A tag such as `<c/>` both opens and closes. */
  opens: boolean;
  closes: boolean;
  attributes: string;
  before: string;
}

const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));
const LONGEST_TAG = 2 ** 16;

/** Resolves XML's own entities, and Excel's escapes such as _x000D_. No others are ever expanded. */
export function unescaped(text: string): string {
  if (!text.includes("&") && !text.includes("_x")) return text;
  return text.replace(
    /&(\w{2,4});|&#(\d{1,7}|x[\da-f]{1,6});|_(x[\da-f]{4})_/gi,
    (all, name, code, own) => {
      if (name) return ENTITIES.get(name) ?? all;
      const point = Number(`0${code ?? own}`);
      return point <= 0x10ffff ? String.fromCodePoint(point) : all;
    },
  );
}

const patterns = new Map<string, RegExp>();

export function attribute({ attributes }: Tag, name: string): string | undefined {
  const pattern = patterns.get(name) ?? new RegExp(`[\\s:]${name} ?= ?(?:"([^"]*)"|'([^']*)')`);
  patterns.set(name, pattern);
  const found = pattern.exec(attributes);
  return found ? unescaped(found[1] ?? found[2]) : undefined;
}

/** Where the tag that starts at `open` ends, or −1. A ">" may stand inside quotes. */
function endOfTag(text: string, open: number): number {
  if (text.startsWith("<!--", open)) return text.indexOf("-->", open) + 2 || -1;
  if (text.startsWith("<![CDATA[", open)) return text.indexOf("]]>", open) + 2 || -1;
  let quote = "";
  for (let at = open + 1; at < text.length; at++) {
    const character = text[at];
    if (quote) quote = character === quote ? "" : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === ">") return at;
  }
  return -1;
}

/** The tags of a part of a workbook, one at a time, so that a large sheet is never held as XML. */
export function* tagsOf(member: Member): Generator<Tag> {
  let decoder: TextDecoder | undefined;
  let [text, before] = ["", ""];
  for (const chunk of member()) {
    decoder ??= new TextDecoder(
      chunk[0] === 0xff ? "utf-16le" : chunk[0] === 0xfe ? "utf-16be" : "utf-8",
    );
    text += decoder.decode(chunk, { stream: true });
    let at = 0;
    for (let open = text.indexOf("<"); open >= 0; open = text.indexOf("<", at)) {
      before += text.slice(at, open);
      at = open;
      const end = endOfTag(text, open);
      if (end < open + 2) break;
      const inside = text.slice(open + 1, end);
      at = end + 1;
      if (inside.startsWith("![CDATA[")) before += inside.slice(8, -2).replaceAll("&", "&amp;");
      if (inside[0] === "!" || inside[0] === "?") continue;
      const opens = inside[0] !== "/";
      const full = /[^\s/]*/.exec(opens ? inside : inside.slice(1))?.[0] ?? "";
      const name = full.slice(full.indexOf(":") + 1);
      yield { name, opens, closes: !opens || inside.endsWith("/"), attributes: inside, before };
      before = "";
    }
    text = text.slice(at);
    if (!text.startsWith("<")) [text, before] = ["", before + text];
    if (text.length > LONGEST_TAG) damaged("a tag never ends");
    checkLimit(before.length, limits.lineLength, "the length of a cell");
  }
}
