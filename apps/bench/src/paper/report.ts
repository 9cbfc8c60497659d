import { updateDoc } from "../frame/docs.js";
import { describeMachine } from "../frame/machine.js";
import { print, save } from "../frame/output.js";
import { inRepository } from "../frame/paths.js";
import { drawFigure } from "./figures.js";
import type { Reproduction } from "./reproduce.js";
import { comparisonTable, verdict } from "./tables.js";

const PARTS = [
  { number: 1, family: "game", subject: "Matrix games", errorLabel: "Duality gap" },
  { number: 2, family: "lasso", subject: "LASSO", errorLabel: "F(x) − F*" },
] as const;

/** Prints the tables and saves the figures; with `docs`, into docs/paper.md as well. */
export async function report(
  runs: readonly Reproduction[],
  { out, docs }: { readonly out: string; readonly docs?: boolean },
): Promise<void> {
  const summary = `${verdict(runs)}\n\nMeasured on: ${describeMachine()}.`;
  const sections: Record<string, string> = { summary };
  for (const { number, family, subject, errorLabel } of PARTS) {
    const own = runs.filter((run) => run.family === family);
    if (own.length === 0) continue;
    sections[`table-${number}`] = comparisonTable(own);
    print(`Table ${number}. ${subject}`, sections[`table-${number}`]);
    const figure = await drawFigure(own, `Figure ${number}. ${subject}`, errorLabel);
    save(out, `paper-figure-${number}.svg`, figure);
    if (docs) save(inRepository("docs", "figures"), `paper-figure-${number}.svg`, figure);
  }
  print(summary);
  if (docs) updateDoc("paper.md", sections);
}
