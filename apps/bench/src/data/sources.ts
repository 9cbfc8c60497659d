import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { inRepository } from "../frame/paths.js";

export interface PublishedFile {
  /** In the repository. */
  readonly path: string;
  /** Of the file as it is published. One whose name here ends in .gz is packed after the check. */
  readonly sha256: string;
  /** What other programs found for it, which tests and benchmarks compare with. */
  readonly reference?: object;
}

/** Some files of one repository on GitHub. */
export interface Source {
  readonly credit: string;
  readonly repository: string;
  /** A commit where one is known, or else a branch. Either way the checksums pin the contents. */
  readonly revision: string;
  /** By the names that they get here. */
  readonly files: Readonly<Record<string, PublishedFile>>;
}

/** The files that go into one folder. */
export interface DataSet {
  readonly name: string;
  readonly sources: readonly Source[];
}

export function listDataSets(): DataSet[] {
  const folder = inRepository("apps", "bench", "data");
  return readdirSync(folder).map((file) => ({
    name: basename(file, ".json"),
    sources: JSON.parse(readFileSync(join(folder, file), "utf8")),
  }));
}
