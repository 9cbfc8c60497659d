import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type QpsModel, readQps } from "@grpda/io";
import type { Triplets } from "@grpda/linalg";
import { quadraticProgram } from "@grpda/problems";
import { ConicProgram, type Entries, single } from "../frame/clarabel.js";
import { DATA_FOLDER } from "../frame/paths.js";
import { vector } from "../instances/arrays.js";
import { programError } from "../lp/check.js";
import { readReferences } from "../lp/instances.js";
import { seriesCommand } from "./command.js";
import { type Contest, clarabelSettings } from "./duel.js";

interface Reference {
  readonly objective: number;
  readonly rows: number;
  readonly columns: number;
}

function byRows({ rows, rowIndices, columnIndices, values }: Triplets): Entries[] {
  const all = vector(rows, (): [number, number][] => []);
  for (let k = 0; k < values.length; k++) all[rowIndices[k]].push([columnIndices[k], values[k]]);
  return all;
}

/** The set has only minima. */
function toConic(model: Omit<QpsModel, "rowNames" | "columnNames">): ConicProgram {
  const { Q, c, A, rowLower, rowUpper, lower, upper } = model;
  const program = new ConicProgram(Array.from(c));
  for (const [i, row] of byRows(Q).entries())
    for (const [j, value] of row) if (i <= j) program.curvature(i, j, value);
  for (const [i, row] of byRows(A).entries()) program.range(row, rowLower[i], rowUpper[i]);
  for (const j of c.keys()) program.range(single(j), lower[j], upper[j]);
  return program;
}

function contest(path: string, optimum: number): Contest {
  const { rowNames: _rows, columnNames: _columns, ...model } = readQps(readFileSync(path));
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

export const qp = seriesCommand<{ readonly data: string }>({
  name: "qp",
  description: "race `quadraticProgram` against Clarabel on the Maros-Mészáros programs",
  peer: "Clarabel",
  shift: 0.01,
  entries: ({ data }) =>
    Object.entries(readReferences<Reference>(data, "qp")).map(([file, reference]) => ({
      name: file.replace(/\.qps(\.gz)?$/, ""),
      isQuick: reference.rows + reference.columns <= 300,
      setUp: () => contest(join(data, "qp", file), reference.objective),
    })),
}).option("--data <folder>", "the folder that holds qp/reference.json", DATA_FOLDER);
