import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import type { DataSet, PublishedFile } from "./sources.js";

export interface Tally {
  downloaded: number;
  /** Those that were there already. */
  kept: number;
  /** A line for each file that could not be had. */
  failures: string[];
}

const MILLISECONDS_A_FILE = 120_000;

const checksumOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

function isInPlace(path: string, { sha256 }: PublishedFile): boolean {
  try {
    const bytes = readFileSync(path);
    return checksumOf(path.endsWith(".gz") ? gunzipSync(bytes) : bytes) === sha256;
  } catch {
    return false;
  }
}

async function fetchInto(path: string, url: string, { sha256 }: PublishedFile): Promise<void> {
  const response = await fetch(url, { signal: AbortSignal.timeout(MILLISECONDS_A_FILE) });
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  if (checksumOf(bytes) !== sha256)
    throw new Error("it is not the file that is expected: its checksum differs");
  writeFileSync(`${path}.part`, path.endsWith(".gz") ? gzipSync(bytes) : bytes);
  renameSync(`${path}.part`, path);
}

/**
 * Fetches the files of a set that are not yet in its folder, and writes their credits and
 * references beside them. A file that fails does not stop the others.
 *
 * @param host Serves REPOSITORY/REVISION/PATH.
 */
export async function download(
  { name, sources }: DataSet,
  dataFolder: string,
  host: string,
): Promise<Tally> {
  const folder = join(dataFolder, name);
  mkdirSync(folder, { recursive: true });
  const tally: Tally = { downloaded: 0, kept: 0, failures: [] };
  const references: Record<string, object | undefined> = {};
  const credits: string[] = [];
  for (const { credit, repository, revision, files } of sources) {
    credits.push(
      `- ${Object.keys(files).join(", ")}: ${credit} From ${repository} on GitHub, at ${revision}.`,
    );
    for (const [file, published] of Object.entries(files)) {
      const path = join(folder, file);
      const url = `${host.replace(/\/$/, "")}/${repository}/${revision}/${published.path}`;
      try {
        const isKept = isInPlace(path, published);
        if (!isKept) await fetchInto(path, url, published);
        tally[isKept ? "kept" : "downloaded"]++;
        references[file] = published.reference;
      } catch (error) {
        const { message, cause } = error as Error & { cause?: Error };
        tally.failures.push(`${name}/${file}, from ${url}: ${cause?.message || message}`);
      }
    }
  }
  writeFileSync(join(folder, "reference.json"), `${JSON.stringify(references, undefined, 1)}\n`);
  writeFileSync(
    join(folder, "SOURCES.md"),
    `The terms are those of each source.\n\n${credits.join("\n")}\n`,
  );
  return tally;
}
