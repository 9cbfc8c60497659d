import type { QpsModel } from "@grpda/io";
import type { Entries } from "../frame/clarabel.js";
import { triplets, valueAt } from "../gallery/model.js";
import { sumOf, vector } from "./arrays.js";
import type { Shape } from "./matrix.js";
import { Random } from "./random.js";

export interface PlantedProgram {
  readonly model: Omit<QpsModel, "rowNames" | "columnNames">;
  readonly objective: number;
}

const ENTRIES_A_ROW = 6;
/** How far from the diagonal a row's entries lie, as in a plan over many periods. */
const REACH = 40;

function bandedRow(random: Random, middle: number, columns: number): Entries {
  const places = new Set<number>();
  while (places.size < ENTRIES_A_ROW) {
    places.add(random.integer(Math.max(middle - REACH, 0), Math.min(middle + REACH, columns - 1)));
  }
  return [...places].map((j) => [j, random.normal() * random.powerOfTen(-1, 1)]);
}

/** A tridiagonal matrix whose diagonal dominates, so that it is positive definite. */
function chain(order: number): Entries[] {
  const row = (j: number): Entries => [
    [j - 1, -1],
    [j, 2.1],
    [j + 1, -1],
  ];
  return vector(order, (j) => row(j).filter(([k]) => k >= 0 && k < order));
}

/**
 * A sparse program that is built around its answer: x, the duals and the reduced costs are drawn
 * first, and c and the bounds are those for which they meet the optimality conditions.
 */
export function plantedProgram({ rows, columns }: Shape, isQuadratic: boolean): PlantedProgram {
  const random = new Random(rows + columns);
  const A = vector(rows, (i) => bandedRow(random, Math.floor((i * columns) / rows), columns));
  const Q = isQuadratic ? chain(columns) : vector(columns, (): Entries => []);
  const x = vector(columns, () => (random.chance(0.3) ? 10 * random.uniform() : 0));
  const kinds = vector(rows, () => random.pick(["equation", "binding", "slack"] as const));
  const c = x.map((value, j) => (value > 0 ? 0 : random.uniform()) - valueAt(Q[j], x));
  for (const [i, row] of A.entries()) {
    const dual = { equation: random.normal(), binding: -random.uniform(), slack: 0 }[kinds[i]];
    for (const [j, entry] of row) c[j] += dual * entry;
  }
  const Ax = Float64Array.from(A, (row) => valueAt(row, x));
  const model = {
    name: "",
    sense: "min" as const,
    Q: triplets(Q, columns),
    c: Float64Array.from(c),
    constant: 0,
    A: triplets(A, columns),
    rowLower: Ax.map((value, i) => (kinds[i] === "equation" ? value : -Infinity)),
    rowUpper: Ax.map((value, i) => value + (kinds[i] === "slack" ? random.uniform() : 0)),
    lower: new Float64Array(columns),
    upper: new Float64Array(columns).fill(Infinity),
    integerColumns: [],
    notes: [],
  };
  return { model, objective: sumOf(x, (value, j) => value * (c[j] + valueAt(Q[j], x) / 2)) };
}

const shapeOf = (rows: number): Shape => ({ rows, columns: 2 * rows });

/** The sizes that stand in for a public set. */
export const USUAL_SHAPES: readonly Shape[] = [30, 100, 300, 1000, 3000].map(shapeOf);
export const LARGE_SHAPES: readonly Shape[] = [10_000, 30_000].map(shapeOf);
