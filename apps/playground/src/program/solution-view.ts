import { element, find, showNotes } from "../page/dom.js";
import { counted, formatNumber } from "../page/format.js";
import { fillTable } from "../page/table.js";
import { describeWork, type Verdict, verdictOn } from "../page/verdict.js";
import type { SolvedProgram } from "./job.js";

const MOST_LISTED = 200;

/** A table's title, and its columns of figures by their headings. */
interface Listing {
  caption: string;
  columns: Record<string, (k: number) => number>;
  /** Which lines to list. By default all. */
  keeps?(k: number): boolean;
}

function list(table: HTMLElement, names: string[], listing: Listing | undefined): void {
  const kept = [...names.keys()].filter((k) => listing && (listing.keeps?.(k) ?? true));
  table.hidden = kept.length === 0;
  if (!listing) return;
  const figures = Object.values(listing.columns);
  const rows = kept
    .slice(0, MOST_LISTED)
    .map((k) => [names[k], ...figures.map((figure) => formatNumber(figure(k), 6))]);
  if (kept.length > rows.length)
    rows.push([counted(kept.length - rows.length, "other"), ...figures.map(() => "")]);
  fillTable(table, {
    caption: listing.caption,
    header: ["", ...Object.keys(listing.columns)],
    rows,
  });
}

function ofSolution(program: SolvedProgram): [Listing, Listing] {
  const { solution, c, lower, upper, rowLower, rowUpper } = program;
  const { x, reducedCosts, rowValues, duals, status, threshold } = solution;
  // What is 0 but for the tolerance shows as 0.
  const cleaned = (value: number, size: number): number =>
    status === "optimal" && Math.abs(value) <= threshold * Math.abs(size) ? 0 : value;
  const isInside = (j: number): boolean => lower[j] < x[j] && x[j] < upper[j];
  const slack = (i: number): number =>
    cleaned(Math.min(rowValues[i] - rowLower[i], rowUpper[i] - rowValues[i]), rowValues[i]);
  const price = (j: number): number =>
    isInside(j) ? cleaned(reducedCosts[j], 1 + Math.abs(c[j])) : reducedCosts[j];
  return [
    { caption: "Variables", columns: { Value: (j) => x[j], "Reduced cost": price } },
    {
      caption: "Constraints",
      columns: { Value: (i) => rowValues[i], Slack: slack, Price: (i) => duals[i] },
    },
  ];
}

export function showSolution(panel: HTMLElement, program: SolvedProgram): void {
  const { solution, columnNames, rowNames, sense } = program;
  const { status, objective, x, ray, crossedBounds } = solution;
  const headline = find(panel, ".value");
  let [variables, constraints]: (Listing | undefined)[] = [];
  if (crossedBounds) {
    const name = (crossedBounds.of === "row" ? rowNames : columnNames)[crossedBounds.index];
    headline.replaceChildren(
      "The lower bound of ",
      element("bdi", {}, name),
      " is above its upper bound.",
    );
  } else if (ray && status === "infeasible") {
    headline.replaceChildren("Within the variables' bounds, these constraints cannot all hold.");
    constraints = {
      caption: "Constraints in conflict",
      columns: { "Weight in the proof": (i) => ray[i] },
      keeps: (i) => ray[i] !== 0,
    };
  } else if (ray) {
    headline.replaceChildren(
      "From this point, the objective improves without end along the direction.",
    );
    variables = { caption: "Variables", columns: { Value: (j) => x[j], Direction: (j) => ray[j] } };
  } else {
    const extreme = sense === "max" ? "Maximum" : "Minimum";
    headline.replaceChildren(
      status === "optimal" ? `${extreme} ` : "Objective so far ",
      element("strong", {}, formatNumber(objective, 6)),
    );
    [variables, constraints] = ofSolution(program);
  }
  find(panel, ".answer").hidden = false;
  find(panel, ".legend").hidden = ray !== undefined;
  list(find(panel, ".variables"), columnNames, variables);
  list(find(panel, ".constraints"), rowNames, constraints);
  showNotes(panel, program.notes);
}

/** A proof that there is no optimum is an answer too. */
export function verdictOnProgram({ solution, violation }: SolvedProgram): Verdict {
  const { status } = solution;
  if (status === "infeasible" || status === "unbounded")
    return { isCertified: true, headline: `Certified ${status}`, detail: describeWork(solution) };
  const verdict = verdictOn({ ...solution, gap: undefined });
  const evidence = verdict.isCertified
    ? "The constraints, the reduced costs and the gap hold to rounding."
    : violation;
  return { ...verdict, detail: `${evidence} ${verdict.detail}` };
}
