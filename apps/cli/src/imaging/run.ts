import { extname } from "node:path";
import { InputError, type Raster, readImage, writePng } from "@grpda/io";
import {
  deblur,
  denoise,
  estimateNoise,
  type ImagingOptions,
  type ImagingProgress,
  type ImagingResult,
  inpaint,
} from "@grpda/problems";
import type { ImagingFlags, Restoration } from "../commands/imaging.js";
import { readInput } from "../frame/input-file.js";
import { Job } from "../frame/job.js";
import { writeOutput } from "../frame/output-file.js";
import { counted, formatNumber, note } from "../frame/terminal.js";
import { readKernel, readMask } from "./inputs.js";

/** At this relative gap a picture is typically within half of one of 256 levels of the optimum. */
const TOLERANCE = 1e-3;

/** A restoration with its files read. */
interface Task {
  solve(options: ImagingOptions): ImagingResult;
  /** The number of missing pixels. */
  filled?: number;
}

async function prepare(name: Restoration, picture: Raster, flags: ImagingFlags): Promise<Task> {
  const { loss, sigma, boundary } = flags;
  if (name === "denoise") return { solve: (options) => denoise(picture, { ...options, loss }) };
  if (name === "deblur") {
    const kernel = flags.kernel === undefined ? undefined : await readKernel(flags.kernel);
    return { solve: (options) => deblur(picture, { ...options, loss, sigma, kernel, boundary }) };
  }
  const mask = await readMask(flags.mask ?? "", picture);
  const filled = mask.reduce((count, flag) => count + flag, 0);
  return { solve: (options) => inpaint(picture, { ...options, mask }), filled };
}

function checkRequest(name: Restoration, output: string, { sigma, kernel }: ImagingFlags): void {
  if (!["", ".png"].includes(extname(output).toLowerCase())) {
    throw new InputError(
      "file",
      `cannot write ${output}: the output is a PNG, so end its name in .png`,
    );
  }
  if (name === "deblur" && sigma === undefined && kernel === undefined) {
    throw new InputError("sigma", "give the blur with --sigma PIXELS or --kernel FILE");
  }
}

function describePicture({ width, height, channels, hasAlpha }: Raster, depth: number): string {
  return `${width}×${height}, ${channels < 3 ? "grey" : "RGB"}${hasAlpha ? " with alpha" : ""}, ${depth} bits`;
}

export async function runRestoration(
  name: Restoration,
  input: string,
  output: string,
  flags: ImagingFlags,
): Promise<void> {
  const inputs = [input, flags.kernel, flags.mask].filter((path) => path !== undefined);
  const job = new Job(flags, { inputs, outputs: [output] });
  checkRequest(name, output, flags);
  const picture = await readInput(input, readImage);
  const { solve, filled } = await prepare(name, picture, flags);
  const { regularizer, smoothing, secondOrder, tile } = flags;
  const model = { weight: flags.weight, regularizer, smoothing, secondOrder, tile };
  const restored = job.solve((options) => {
    const onProgress = (progress: ImagingProgress): void => {
      const { tiles, seconds } = progress;
      if (!tiles) options.onProgress?.(progress);
      else job.progress.show(`tile ${tiles.done + 1} of ${tiles.count} (${seconds.toFixed(1)} s)`);
    };
    return solve({ tolerance: TOLERANCE, ...options, ...model, onProgress });
  });
  const { image, dual: _dual, ...result } = restored;
  const bitDepth = flags.depth ? (Number(flags.depth) as 8 | 16) : picture.bitDepth;
  await writeOutput(output, writePng({ ...image, bitDepth, profile: picture.profile }));

  const isEstimated = flags.weight === undefined && name !== "inpaint" && flags.loss !== "l1";
  const noise = isEstimated ? estimateNoise(picture) : undefined;
  if (result.weight === 0 && isEstimated) {
    note("No noise was found, so nothing changed. To smooth anyway, give --weight.");
  }
  const reason = noise === undefined ? "" : `, for noise estimated at ${formatNumber(noise, 3)}`;
  const { width, height, channels } = image;
  await job.finish(result, {
    json: { ...result, noise, filled, width, height, channels, bitDepth, output },
    lines: [
      `Wrote ${output}: ${describePicture(picture, bitDepth)}.`,
      ...(filled === undefined ? [] : [`Filled in ${counted(filled, "pixel")}.`]),
      ...(name === "inpaint" && !flags.weight
        ? []
        : [`Weight: ${formatNumber(result.weight, 3)}${reason}.`]),
    ],
  });
}
