/** The part of a result that says what did the work. */
export interface Credit {
  readonly solvedBy?: string;
  readonly method: string;
  readonly iterations: number;
}

/** As the default solver uses them: it runs the fixed-step method only in a factorised metric. */
const METHODS: Readonly<Record<string, string>> = {
  "grpda-l": "GRPDA-L",
  "agrpda-l": "AGRPDA-L",
  grpda: "factorised GRPDA",
  halpern: "Halpern's iteration",
};

/** What solved a problem under the default options, in a reader's words. A method that took no step is not named. */
export function creditFor({ solvedBy = "iteration", method, iterations }: Partial<Credit>): string {
  const name = METHODS[method ?? ""] ?? method ?? solvedBy;
  if (solvedBy === "iteration") return name;
  if (solvedBy === "start") return "the starting point";
  return solvedBy === "polishing" && method && iterations ? `polishing after ${name}` : solvedBy;
}

/** "presolve", or "GRPDA-L (12), presolve (3), others (2)" with the commonest `most` named. */
export function tallyOf(credits: readonly string[], most = Infinity): string {
  const counts = [...new Set(credits)]
    .map((credit) => ({ credit, count: credits.filter((other) => other === credit).length }))
    .toSorted((a, b) => b.count - a.count);
  if (counts.length <= 1) return counts[0]?.credit ?? "—";
  const named = counts.length > most + 1 ? counts.slice(0, most) : counts;
  const others = named.reduce((rest, { count }) => rest - count, credits.length);
  return [...named, ...(others > 0 ? [{ credit: "others", count: others }] : [])]
    .map(({ credit, count }) => `${credit} (${count})`)
    .join(", ");
}
