import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type QpsModel, readQps } from "@grpda/io";
import type { Triplets } from "@grpda/linalg";
import { quadraticProgram } from "@grpda/problems";
import { ConicProgram, type Entries, single } from "../frame/clarabel.js";
import { DATA_FOLDER } from "../frame/paths.js";
import { vector } from "../instances/arrays.js";
import { plantedProgram, USUAL_SHAPES } from "../instances/programs.js";
import { explainStandIns, standInName } from "../instances/stand-ins.js";
import { programError } from "../lp/check.js";
import { readReferences } from "../lp/instances.js";
import { type Entry, seriesCommand } from "./command.js";
import { type Contest, clarabelSettings } from "./duel.js";
import { PROGRAM_SHIFT } from "./report.js";

type Program = Omit<QpsModel, "rowNames" | "columnNames">;

interface Reference {
  readonly objective: number;
  readonly rows: number;
  readonly columns: number;
}

/** `--quick` keeps to programs with at most this many rows and columns together. */
const QUICK_SIZE = 300;

function byRows({ rows, rowIndices, columnIndices, values }: Triplets): Entries[] {
  const all = vector(rows, (): [number, number][] => []);
  for (let k = 0; k < values.length; k++) all[rowIndices[k]].push([columnIndices[k], values[k]]);
  return all;
}

/** Clarabel minimises, so a maximum changes its sign. */
export function toConic(model: Program): ConicProgram {
  const { Q, c, A, rowLower, rowUpper, lower, upper, sense } = model;
  const sign = sense === "max" ? -1 : 1;
  const program = new ConicProgram(Array.from(c, (cost) => sign * cost));
  for (const [i, row] of byRows(Q).entries())
    for (const [j, value] of row) if (i <= j) program.curvature(i, j, sign * value);
  for (const [i, row] of byRows(A).entries()) program.range(row, rowLower[i], rowUpper[i]);
  for (const j of c.keys()) program.range(single(j), lower[j], upper[j]);
  return program;
}

function contest(model: Program, optimum: number): Contest {
  return {
    solve(options) {
      const account = quadraticProgram(model, options);
      return { account, answer: account.x };
    },
    peer: () => clarabelSettings(toConic(model)),
    error: (x) => programError(model, optimum, x),
    accuracy: 1e-5,
  };
}

function published(data: string): Entry[] {
  return Object.entries(readReferences<Reference>(data, "qp")).map(([file, reference]) => ({
    name: file.replace(/\.qps(\.gz)?$/, ""),
    isQuick: reference.rows + reference.columns <= QUICK_SIZE,
    setUp(): Contest {
      const bytes = readFileSync(join(data, "qp", file));
      const { rowNames: _rows, columnNames: _columns, ...model } = readQps(bytes);
      return contest(model, reference.objective);
    },
  }));
}

function generated(data: string): Entry[] {
  explainStandIns(data);
  return USUAL_SHAPES.map((shape) => ({
    name: standInName(shape),
    isQuick: shape.rows + shape.columns <= QUICK_SIZE,
    setUp(): Contest {
      const { model, objective } = plantedProgram(shape, true);
      return contest(model, objective);
    },
  }));
}

export const qp = seriesCommand<{ readonly data: string }>({
  name: "qp",
  description: "race `quadraticProgram` against Clarabel on the Maros-Mészáros programs",
  peer: "Clarabel",
  shift: PROGRAM_SHIFT,
  entries({ data }) {
    const entries = published(data);
    return entries.length > 0 ? entries : generated(data);
  },
}).option("--data <folder>", "the folder that holds qp/reference.json", DATA_FOLDER);
