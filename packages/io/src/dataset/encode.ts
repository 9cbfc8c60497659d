import { quoted } from "../input/refuse.js";
import type { Column } from "../table/column-reader.js";
import { folded, listed } from "../table/names.js";
import type { Feature } from "../table/to-matrix.js";

/** Above this many different texts, a column with under two rows a text holds no categories. */
const FEW_LEVELS = 20;

/** Names, dates and remarks: indicators of them would only learn the rows by heart. */
function isIdentifier({ values, levels = [] }: Column): boolean {
  const isAllDifferent = levels.length === values.length && levels.length > 2;
  return isAllDifferent || (levels.length > FEW_LEVELS && 2 * levels.length > values.length);
}

/** Two texts that are probably one, such as "North" and "north.". */
function lookalikes(levels: string[]): string[] | undefined {
  const seen = new Map<string, string>();
  for (const level of levels) {
    const key = folded(level).replace(/\.$/, "");
    const twin = seen.get(key);
    if (twin !== undefined) return [twin, level];
    seen.set(key, level);
  }
  return undefined;
}

/**
 * The features of a column: itself if it holds numbers, and otherwise an indicator for each text.
 * Two texts share one indicator, since the second would only mirror it. With more, none is left out
 * as a baseline, because the penalty would make the fit depend on that choice.
 */
export function featuresOf(column: Column, isCategorical: boolean, notes: string[]): Feature[] {
  const { name, levels, values } = column;
  if (!levels) return [{ column: name }];
  const subject = `Column ${quoted(name)}`;
  if (!isCategorical && isIdentifier(column)) {
    notes.push(
      `${subject} was left out: it has ${levels.length} different texts in ${values.length} rows (${listed(levels, 4)}). To use it, name it with --categorical.`,
    );
    return [];
  }
  const indicated = levels.length === 2 ? levels.slice(1) : levels;
  const result = indicated.length === 1 ? "an indicator column" : "indicator columns";
  notes.push(`${subject} holds text, and became ${result} for ${listed(indicated, 8)}.`);
  const twins = lookalikes(levels);
  if (twins) {
    notes.push(`${subject} has ${twins.map(quoted).join(" and ")}, which count as different.`);
  }
  return indicated.map((level) => ({ column: name, level }));
}
