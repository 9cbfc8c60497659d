import type { MpsModel } from "@grpda/io";
import type { LinearProgramResult } from "@grpda/problems";
import { aligned, counted, formatNumber, formatOptimum } from "../frame/terminal.js";
import {
  type BoundedAt,
  columnsOf,
  describeViolation,
  formatBounded,
  objectiveRounding,
  rowsOf,
} from "./bounded.js";

const MOST_LISTED = 30;

/** A column of a listing. */
interface Figures {
  readonly title: string;
  cell(index: number): string;
}

const plain = (title: string, values: Float64Array): Figures => ({
  title,
  cell: (k) => formatNumber(values[k]),
});
const valuesOf = (at: BoundedAt): Figures => ({
  title: "Value",
  cell: (k) => formatBounded(at(k)),
});

/** A table by name. A long one keeps to the first lines where `key` is not zero. */
function listing(
  title: string,
  names: string[],
  figures: Figures[],
  key: ArrayLike<number>,
  all: boolean,
): string[] {
  if (names.length === 0) return [];
  const indices = [...names.keys()];
  const isShort = all || names.length <= MOST_LISTED;
  const shown = isShort ? indices : indices.filter((k) => key[k] !== 0).slice(0, MOST_LISTED);
  const rest = `  and ${counted(names.length - shown.length, "other")} (see --all and --out)`;
  const header = [title, ...figures.map((column) => column.title)];
  const body = shown.map((k) => [names[k], ...figures.map(({ cell }) => cell(k))]);
  return [...aligned([header, ...body]), ...(isShort ? [] : [rest]), ""];
}

/** How nearly the conditions hold, where that is not to rounding. */
function describeAccuracy(result: LinearProgramResult, violation: string | undefined): string[] {
  if (result.status === "optimal" && result.exact) return [];
  const [primal, dual] = [result.primalResidual, result.dualResidual].map((r) =>
    formatNumber(r, 2),
  );
  const gap = result.gap === undefined ? "" : ` Estimated gap: ${formatNumber(result.gap, 2)}.`;
  return [
    violation ?? "Every row holds to rounding.",
    `Relative residuals: primal ${primal}, dual ${dual}.${gap}`,
  ];
}

function describeSolution(model: MpsModel, result: LinearProgramResult, all: boolean): string[] {
  const { status, exact, objective, x, duals } = result;
  const extreme = model.sense === "max" ? "Maximum" : "Minimum";
  const label =
    status === "optimal" ? extreme : "Objective at the best point, which may be infeasible";
  const [columns, rows] = [columnsOf(model, result), rowsOf(model, result)];
  const doubt = (result.gap ?? Infinity) + objectiveRounding(model, result);
  // Away from both bounds, an exact answer's reduced cost is 0 but for rounding.
  const isInside = (j: number): boolean => model.lower[j] < x[j] && x[j] < model.upper[j];
  const costs = result.reducedCosts.map((cost, j) => (exact && isInside(j) ? 0 : cost));
  return [
    `${label}: ${formatOptimum(objective, doubt, 12)}`,
    "",
    ...listing(
      "Column",
      model.columnNames,
      [valuesOf(columns), plain("Reduced cost", costs)],
      x,
      all,
    ),
    ...listing("Row", model.rowNames, [valuesOf(rows), plain("Dual", duals)], duals, all),
    ...describeAccuracy(result, describeViolation(rows, model.rowNames)),
  ];
}

function describeProof(
  model: MpsModel,
  result: LinearProgramResult,
  ray: Float64Array,
  all: boolean,
): string[] {
  const { status, crossedBounds } = result;
  if (crossedBounds) {
    const { of, index } = crossedBounds;
    const name = (of === "row" ? model.rowNames : model.columnNames)[index];
    return [`The lower bound of the ${of} ${name} is above its upper bound.`];
  }
  if (status === "infeasible") {
    return [
      "Within the columns' bounds, this weighted sum of the rows cannot be met",
      "(a positive weight takes a row's lower bound, a negative one its upper):",
      "",
      ...listing("Row", model.rowNames, [plain("Weight", ray)], ray, all),
    ];
  }
  const figures = [valuesOf(columnsOf(model, result)), plain("Direction", ray)];
  const violation = describeViolation(rowsOf(model, result), model.rowNames);
  const start = violation ? "point, which meets the rows to the tolerance" : "feasible point";
  return [
    `From this ${start}, every move along the direction stays feasible:`,
    "",
    ...listing("Column", model.columnNames, figures, ray, all),
    ...(violation ? [violation] : []),
  ];
}

export function describeProgram(
  model: MpsModel,
  result: LinearProgramResult,
  all: boolean,
): string[] {
  const { rows, columns, values } = model.A;
  const size = [
    counted(rows, "row"),
    counted(columns, "column"),
    counted(values.length, "nonzero"),
  ];
  return [
    `${model.name ? `${model.name}: ` : ""}${size.join(", ")}`,
    ...(result.ray
      ? describeProof(model, result, result.ray, all)
      : describeSolution(model, result, all)),
  ];
}
