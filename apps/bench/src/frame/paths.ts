import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "pnpm-workspace.yaml"))) return folder;
  if (dirname(folder) === folder) throw new Error("The benchmarks run only inside the repository");
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A path given from the repository's root. */
export function inRepository(...parts: string[]): string {
  return join(root, ...parts);
}

/** Where `pnpm bench data` puts the public data sets. Git ignores it. */
export const DOWNLOAD_FOLDER: string = inRepository("data");

const sharedFolder = inRepository("..", "shared", "data");

/** Where they are looked for, unless `--data` says otherwise. Checkouts may share a copy beside them. */
export const DATA_FOLDER: string =
  !existsSync(DOWNLOAD_FOLDER) && existsSync(sharedFolder) ? sharedFolder : DOWNLOAD_FOLDER;
