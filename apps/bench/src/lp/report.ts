import { formatCount, formatSeconds, table } from "../frame/table.js";
import { shiftedGeometricMean } from "../frame/timing.js";
import type { Group } from "./instances.js";
import { type LpRun, meanSeconds } from "./race.js";

const GROUPS: Record<Group, string> = {
  netlib: "Netlib",
  large: "Large",
  "netlib-infeasible": "Infeasible",
  format: "Format",
  generated: "Generated",
};
/** In seconds. The larger shift weighs the hard instances, the smaller one the typical. */
const SHIFTS = [1, 0.01];

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];
const isSolved = ({ verdict }: LpRun): boolean => verdict === "solved";

function describeRun(run: LpRun): string {
  const { verdict, status, seconds, iterations } = run;
  if (verdict === "wrong") return `WRONG: ${status}`;
  if (verdict !== "solved") return verdict === "unsolved" ? "—" : `— (${verdict})`;
  return formatSeconds(seconds) + (iterations === undefined ? "" : ` (${formatCount(iterations)})`);
}

/** Time and iterations of each solver on each instance. */
export function instanceTable(runs: readonly LpRun[]): string {
  const solvers = distinct(runs.map(({ solver }) => solver));
  const rows = distinct(runs.map(({ instance }) => instance)).map((name) => {
    const own = runs.filter(({ instance }) => instance === name);
    return [name, GROUPS[own[0].group], ...own.map(describeRun)];
  });
  return table(["Instance", "Group", ...solvers], rows);
}

export function summaryTable(runs: readonly LpRun[]): string {
  const solvers = distinct(runs.map(({ solver }) => solver));
  const bySolver = solvers.map((name) => runs.filter(({ solver }) => solver === name));
  const row = (title: string, cell: (own: LpRun[]) => string): string[] => [
    title,
    ...bySolver.map(cell),
  ];
  const count = (verdict: string) => (own: LpRun[]) =>
    String(own.filter((run) => run.verdict === verdict).length);
  const figure = (value: number, format: (value: number) => string): string =>
    Number.isFinite(value) ? format(value) : "—";
  const missed = new Set(
    runs.filter((run) => run.products !== undefined && !isSolved(run)).map((run) => run.instance),
  );
  const products = (own: LpRun[]): number[] =>
    own.flatMap(({ group, instance, products }) =>
      (group === "netlib" || group === "generated") &&
      products !== undefined &&
      !missed.has(instance)
        ? [products]
        : [],
    );
  const worst = (own: LpRun[]): number =>
    Math.max(...own.map(({ objectiveError }) => objectiveError ?? -Infinity));
  return table(
    ["", ...solvers],
    [
      ...Object.entries(GROUPS).flatMap(([group, title]) => {
        const ofGroup = (own: LpRun[]): LpRun[] => own.filter((run) => run.group === group);
        const total = ofGroup(bySolver[0]).length;
        return total > 0
          ? [row(`${title}: solved of ${total}`, (own) => count("solved")(ofGroup(own)))]
          : [];
      }),
      row("Wrong statuses", count("wrong")),
      row("Optimal but inaccurate", count("inaccurate")),
      row("Largest objective error", (own) =>
        figure(worst(own), (error) => error.toExponential(0)),
      ),
      ...SHIFTS.map((shift) =>
        row(`Mean time, shift ${shift} s`, (own) => figure(meanSeconds(own, shift), formatSeconds)),
      ),
      row("Mean products, where all solve", (own) =>
        figure(shiftedGeometricMean(products(own), 0), formatCount),
      ),
    ],
  );
}
