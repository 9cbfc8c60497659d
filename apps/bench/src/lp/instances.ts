import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type MpsModel, readMps } from "@grpda/io";
import type { Shape } from "../instances/matrix.js";
import { LARGE_SHAPES, plantedProgram, USUAL_SHAPES } from "../instances/programs.js";
import { explainStandIns, standInName } from "../instances/stand-ins.js";

export type Group = "netlib" | "large" | "netlib-infeasible" | "format" | "generated";

/** HiGHS is given no names, so neither is our solver, which would spend time on them. */
export type UnnamedModel = Omit<MpsModel, "rowNames" | "columnNames">;

/** A model file, with the status and optimum that a simplex solver found. */
export interface Instance {
  readonly name: string;
  readonly group: Group;
  readonly status: string;
  readonly objective: number | null;
  readonly nonzeros: number;
  read(): UnnamedModel;
}

/** What is known of each file of a data set, by the file's name. Empty if the set is not there. */
export function readReferences<Reference>(
  dataFolder: string,
  set: string,
): Record<string, Reference> {
  const index = join(dataFolder, set, "reference.json");
  return existsSync(index) ? JSON.parse(readFileSync(index, "utf8")) : {};
}

/** The public programs of some groups, by default all. If none is there, generated ones. */
export function listInstances(dataFolder: string, groups?: readonly Group[]): Instance[] {
  const listed = listFiles(dataFolder).filter(({ group }) => groups?.includes(group) ?? true);
  if (listed.length > 0) return listed;
  const isLarge = groups?.every((group) => group === "large");
  return (isLarge ? LARGE_SHAPES : USUAL_SHAPES).map((shape) => generated(shape, dataFolder));
}

function generated(shape: Shape, dataFolder: string): Instance {
  const { model, objective } = plantedProgram(shape, false);
  const { Q: _Q, ...linear } = model;
  const read = (): UnnamedModel => {
    explainStandIns(dataFolder);
    return linear;
  };
  const nonzeros = linear.A.values.length;
  return {
    name: standInName(shape),
    group: "generated",
    status: "optimal",
    objective,
    nonzeros,
    read,
  };
}

function listFiles(dataFolder: string): Instance[] {
  const references = readReferences<Instance>(dataFolder, "lp");
  return Object.entries(references).map(([file, { group, status, objective, nonzeros }]) => ({
    name: file.replace(/\.mps(\.gz)?$/, ""),
    group,
    status,
    objective,
    nonzeros,
    read: (): UnnamedModel => readUnnamed(join(dataFolder, "lp", file)),
  }));
}

function readUnnamed(path: string): UnnamedModel {
  const { rowNames: _rows, columnNames: _columns, ...model } = readMps(readFileSync(path));
  return model;
}
