import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { readImage } from "@grpda/io";
import { denoise } from "@grpda/problems";
import type { Command } from "commander";
import { print, progress, saveResults } from "../frame/output.js";
import { DATA_FOLDER, inRepository } from "../frame/paths.js";
import { runCommand } from "../frame/run-command.js";
import { type CommonFlags, selected, subcommand } from "../frame/subcommand.js";
import { table } from "../frame/table.js";
import { findPackage, PACKAGES } from "../peers/rivals/packages.js";
import { type Case, exampleCases } from "./examples.js";

interface Flags extends CommonFlags {
  readonly data: string;
  /** The main.js of another build of the command. */
  readonly against?: string;
}

interface Printed {
  readonly status: string;
  readonly iterations: number;
  readonly weight: number;
  readonly chroma?: number;
}

type Part = (folder: string, flags: Flags) => string[][];

const read = (path: string) => readImage(readFileSync(path));
const decibels = (value: number): string => value.toFixed(2);
const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;

function psnr({ data }: { data: Float64Array }, truth: { data: Float64Array }): number {
  return (
    10 *
    Math.log10(
      data.length / data.reduce((total, value, i) => total + (value - truth.data[i]) ** 2, 0),
    )
  );
}

function casesOf(part: string, folder: string): Case[] {
  const python = findPackage("scikit-image")?.command[0];
  if (!python) {
    progress(
      `A picture of examples/ stands in, for want of scikit-image: ${PACKAGES["scikit-image"].advice}`,
    );
    return exampleCases(part);
  }
  const script = inRepository("apps", "bench", "src", "pictures", "cases.py");
  const { stdout, stderr, status } = spawnSync(python, [script, part, folder], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** The gain of the command's default over the input, or over scikit-image's answer where there is one. */
const judged =
  (part: string, command: string): Part =>
  (folder, { against, quick }) => {
    const out = join(folder, "out.png");
    const cases = casesOf(part, folder).slice(0, quick ? 2 : undefined);
    const scores = cases.map(({ group, input, truth, flags = [], rival }) => {
      // A sinogram is no picture of the truth, so without a rival its PSNR is given as it is.
      const isComparable = rival !== undefined || command !== "reconstruct";
      const before = isComparable ? psnr(read(rival ?? input), read(truth)) : 0;
      const gainOf = (main?: string) => {
        const { result } = runCommand<Printed>([command, input, out, ...flags], main);
        return {
          ...result,
          gain: psnr(read(out), read(truth)) - before,
        };
      };
      const own = gainOf();
      const lead =
        against && command !== "reconstruct" ? own.gain - gainOf(against).gain : undefined;
      progress(
        `${basename(input)}: ${decibels(own.gain)} dB, ${own.iterations} iterations, ${own.status}`,
      );
      return { group, lead, ...own };
    });
    const spread = (values: number[]): string =>
      `${decibels(mean(values))} (least ${decibels(Math.min(...values))})`;
    const rows = [...new Set(scores.map(({ group }) => group))].map((name) => {
      const group = scores.filter((score) => score.group === name);
      const leads = group.flatMap(({ lead }) => lead ?? []);
      const certified = group.filter(({ status }) => status === "optimal").length;
      const most = Math.max(...group.map(({ iterations }) => iterations));
      return [
        name,
        `${certified} of ${group.length}`,
        String(most),
        spread(group.map(({ gain }) => gain)),
        leads.length ? spread(leads) : "—",
      ];
    });
    const unrivalled = command === "reconstruct" ? "PSNR, dB" : "dB over the input";
    const measure = cases[0].rival ? "dB over scikit-image" : unrivalled;
    return [[command, "Certified", "Most iterations", measure, "dB over the other build"], ...rows];
  };

/** Each photograph has a twin that is the mean of many shots. */
const photographs: Part = (folder, { data, quick }) => {
  const source = join(data, "photos");
  if (!existsSync(source)) {
    progress(`The photographs are not in ${source}, so a picture of examples/ stands in.`);
    return againstBestWeight(exampleCases("photographs"), folder);
  }
  const cases = readdirSync(source)
    .filter((name) => name.endsWith("-noisy.png"))
    .map((name) => ({
      group: name.replace("-noisy.png", ""),
      input: join(source, name),
      truth: join(source, name.replace("noisy", "clean")),
    }));
  return againstBestWeight(cases.slice(0, quick ? 1 : undefined), folder);
};

/** The best weight is sought in steps of √2. */
function againstBestWeight(cases: Case[], folder: string): string[][] {
  const gains = cases.map((paths) => {
    const [noisy, truth] = [read(paths.input), read(paths.truth)];
    const gainOf = (image: { data: Float64Array }): number =>
      psnr(image, truth) - psnr(noisy, truth);
    const { weight, chroma } = runCommand<Printed>([
      "denoise",
      paths.input,
      join(folder, "out.png"),
    ]).result;
    const tried = [-3, -2, -1, 0, 1, 2, 3, 4, 5].map((step) =>
      gainOf(
        denoise(noisy, { weight: weight * Math.SQRT2 ** step, chroma, tolerance: 1e-3 }).image,
      ),
    );
    return [
      gainOf(denoise(noisy, { tolerance: 1e-3 }).image),
      gainOf(read(join(folder, "out.png"))),
      Math.max(...tried),
    ];
  });
  const means = [0, 1, 2].map((column) => mean(gains.map((row) => row[column])));
  return [
    ["Photograph", "dB gained by the library", "By the command", "At the best weight"],
    ...[...gains, means].map((row, k) => [cases[k]?.group ?? "Mean", ...row.map(decibels)]),
  ];
}

const PARTS: Record<string, Part> = {
  photographs,
  camera: (folder, { quick }) =>
    againstBestWeight(casesOf("camera", folder).slice(0, quick ? 1 : undefined), folder),
  white: judged("white", "denoise"),
  deblur: judged("deblur", "deblur"),
  inpaint: judged("inpaint", "inpaint"),
  reconstruct: judged("reconstruct", "reconstruct"),
};

export const pictures: Command = subcommand(
  "pictures",
  "what the imaging commands make of pictures, with their defaults",
)
  .option("--data <folder>", "where the public data sets are", DATA_FOLDER)
  .option("--against <main.js>", "another build of the command, to compare with")
  .action((flags: Flags) => {
    const names = Object.keys(PARTS);
    const folder = mkdtempSync(join(tmpdir(), "grpda-bench-"));
    try {
      const results = selected(names, (name) => name, flags).map((name) => {
        const [header, ...rows] = PARTS[name](folder, flags);
        print(table(header, rows));
        return { name, header, rows };
      });
      saveResults(flags.out, "pictures", results);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
