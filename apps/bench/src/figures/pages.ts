import { withSections } from "../frame/docs.js";
import type { Figure, SavedRun } from "./figure.js";

export interface Pages {
  readonly benchmarks: string;
  readonly readme: string;
}

/** Replaces the last cells of the table row whose first cell is `work`. */
function withRow(text: string, work: string, last: readonly string[]): string {
  const lines = text.split("\n");
  const place = lines.findIndex((line) => line.startsWith(`| ${work} |`));
  if (place < 0) throw new Error(`The README has no row for "${work}"`);
  const cells = lines[place].slice(2, -2).split(" | ");
  lines[place] = `| ${[...cells.slice(0, -last.length), ...last].join(" | ")} |`;
  return lines.join("\n");
}

const quoted = (word: string): string => (/^[\w.-]+$/.test(word) ? word : `'${word}'`);

/** The pages with one figure's section, and its headline, written from a saved run. */
export function withFigure(pages: Pages, figure: Figure, { machine, results }: SavedRun): Pages {
  const { name, words, render, headline } = figure;
  const source = `\`pnpm bench ${words.map(quoted).join(" ")}\`, on: ${machine}.`;
  const benchmarks = withSections(pages.benchmarks, { [name]: `${render(results)}\n\n${source}` });
  if (!headline) return { ...pages, benchmarks };
  const { speedUp, solvedBy } = headline.figures(results);
  return { benchmarks, readme: withRow(pages.readme, headline.work, [speedUp, solvedBy]) };
}
