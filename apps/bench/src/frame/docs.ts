import { readFileSync } from "node:fs";
import { save } from "./output.js";
import { inRepository } from "./paths.js";

/** Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->`, for each named section. */
export function withSections(text: string, sections: Readonly<Record<string, string>>): string {
  let result = text;
  for (const [name, content] of Object.entries(sections)) {
    const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    const [start, end] = [result.indexOf(opening), result.indexOf(closing)];
    if (start < 0 || end < start) throw new Error(`The page has no ${opening} … ${closing}`);
    result = `${result.slice(0, start)}${opening}\n\n${content}\n\n${result.slice(end)}`;
  }
  return result;
}

/** Rewrites the measured sections of a page of docs/, and leaves its prose. */
export function updateDoc(page: string, sections: Readonly<Record<string, string>>): void {
  const text = readFileSync(inRepository("docs", page), "utf8");
  save(inRepository("docs"), page, withSections(text, sections));
}
