import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type MpsModel, readMps } from "@grpda/io";
import { InvalidArgumentError } from "commander";

export type Group = "netlib" | "large" | "netlib-infeasible" | "format";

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

/** What is known of each file of a data set, by the file's name. */
export function readReferences<Reference>(
  dataFolder: string,
  set: string,
): Record<string, Reference> {
  const index = join(dataFolder, set, "reference.json");
  if (!existsSync(index)) {
    throw new InvalidArgumentError(
      `There is no ${index}. Run \`pnpm bench data\`, or name the data's folder with --data.`,
    );
  }
  return JSON.parse(readFileSync(index, "utf8"));
}

/** The files that `lp/reference.json` lists. */
export function listInstances(dataFolder: string): Instance[] {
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
