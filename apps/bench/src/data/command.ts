import { Command, InvalidArgumentError } from "commander";
import { print, progress } from "../frame/output.js";
import { DOWNLOAD_FOLDER } from "../frame/paths.js";
import { formatCount, table } from "../frame/table.js";
import { download } from "./download.js";
import { listDataSets } from "./sources.js";

async function run(names: string[], { into, host }: { into: string; host: string }): Promise<void> {
  const all = listDataSets();
  const unknown = names.find((name) => !all.some((set) => set.name === name));
  if (unknown !== undefined) {
    throw new InvalidArgumentError(
      `There is no set ${unknown}. The sets are ${all.map(({ name }) => name).join(", ")}.`,
    );
  }
  const rows: string[][] = [];
  for (const set of all.filter(({ name }) => names.length === 0 || names.includes(name))) {
    progress(`Fetching ${set.name}`);
    const { downloaded, kept, failures } = await download(set, into, host);
    for (const failure of failures) progress(`Could not fetch ${failure}`);
    if (failures.length > 0) process.exitCode = 1;
    rows.push([set.name, ...[downloaded, kept, failures.length].map(formatCount)]);
  }
  print(
    table(["Set", "Downloaded", "Already there", "Failed"], rows),
    `They are in ${into}, each with its credits in SOURCES.md.`,
  );
}

export const data: Command = new Command("data")
  .description("download the public data sets that benchmarks and tests read")
  .argument("[sets...]", "some of games, images, lp, mtx, qp, regression and tables (default: all)")
  .option("--into <folder>", "where they go", DOWNLOAD_FOLDER)
  .option(
    "--host <url>",
    "a mirror that serves REPOSITORY/REVISION/PATH",
    "https://raw.githubusercontent.com",
  )
  .action(run);
