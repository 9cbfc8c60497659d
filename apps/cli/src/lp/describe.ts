import type { MpsModel } from "@grpda/io";
import type { LinearProgramResult } from "@grpda/problems";
import { aligned, counted, formatNumber, formatOptimum } from "../frame/terminal.js";

const MOST_LISTED = 30;
const NOISE = 1e-5;

/** A column of a listing. */
interface Figures {
  readonly title: string;
  readonly values: ArrayLike<number>;
}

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
  const body = shown.map((k) => [
    names[k],
    ...figures.map(({ values }) => formatNumber(values[k])),
  ]);
  return [...aligned([header, ...body]), ...(isShort ? [] : [rest]), ""];
}

function describeSolution(model: MpsModel, result: LinearProgramResult, all: boolean): string[] {
  const { status, objective, x, reducedCosts, rowValues, duals } = result;
  const extreme = model.sense === "max" ? "Maximum" : "Minimum";
  const label =
    status === "optimal" ? extreme : "Objective at the best point, which may be infeasible";
  const residuals = [result.primalResidual, result.dualResidual].map((r) => formatNumber(r, 2));
  // Away from both bounds, an optimal reduced cost is 0 but for the tolerance.
  const isInside = (j: number): boolean => model.lower[j] < x[j] && x[j] < model.upper[j];
  const isNoise = (cost: number, j: number): boolean =>
    status === "optimal" && isInside(j) && Math.abs(cost) < NOISE * (1 + Math.abs(model.c[j]));
  const columns = [
    { title: "Value", values: x },
    { title: "Reduced cost", values: reducedCosts.map((cost, j) => (isNoise(cost, j) ? 0 : cost)) },
  ];
  const rows = [
    { title: "Value", values: rowValues },
    { title: "Dual", values: duals },
  ];
  const gap = result.gap === undefined ? "" : ` Gap: ${formatNumber(result.gap, 2)}.`;
  return [
    `${label}: ${formatOptimum(objective, result.gap ?? Infinity, 12)}`,
    "",
    ...listing("Column", model.columnNames, columns, x, all),
    ...listing("Row", model.rowNames, rows, duals, all),
    `Relative residuals: primal ${residuals[0]}, dual ${residuals[1]}.${gap}`,
  ];
}

function describeProof(
  model: MpsModel,
  result: LinearProgramResult,
  ray: Float64Array,
  all: boolean,
): string[] {
  const { status, x, crossedBounds } = result;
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
      ...listing("Row", model.rowNames, [{ title: "Weight", values: ray }], ray, all),
    ];
  }
  const figures = [
    { title: "Value", values: x },
    { title: "Direction", values: ray },
  ];
  return [
    "From this feasible point, every move along the direction stays feasible:",
    "",
    ...listing("Column", model.columnNames, figures, ray, all),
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
