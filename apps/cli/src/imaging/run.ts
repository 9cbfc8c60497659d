import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { InputError } from "@grpda/io";
import { estimateNoise } from "@grpda/problems";
import { Job } from "../frame/job.js";
import { counted, formatNumber, note } from "../frame/terminal.js";
import type { ImagingFlags, Restoration } from "./flags.js";
import { type Picture, readKernel, readMask, readPicture } from "./inputs.js";
import { extremesOf, isOnUnitScale, PictureOutput } from "./output.js";
import { type Answer, finish, solvePicture } from "./solving.js";

/** The `chroma` that is best, or nearly, on photographs with every kind of noise. */
const PHOTOGRAPHIC_CHROMA = 2;
/** Huber's knee for deblurring, as a share of the brightest sample: faint shading is not flattened. */
const SMOOTHING = 0.007;

/** From this many samples on, the dual is worth freeing before the output is encoded. */
const LARGE = 2 ** 23;

/** Left to itself, V8 frees large arrays only once as much again has been allocated. */
function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
}

interface Restored {
  result: Answer;
  /** What --json adds to the result, and what a person reads. */
  json: object;
  lines: string[];
}

type Restorer = (job: Job, picture: Picture, flags: ImagingFlags) => Promise<Restored>;

/** The options of `denoise` and `deblur`. With --weight, the model is the plain one that it names. */
function gradientOf(
  picture: Picture,
  flags: ImagingFlags,
): Pick<ImagingFlags, "chroma" | "spacing" | "loss" | "tile"> {
  const { weight, regularizer = "tv", loss, tile } = flags;
  const isPhotograph = picture.channels - Number(picture.hasAlpha) === 3 && !picture.depth;
  const isDefault =
    weight === undefined &&
    (loss ?? "squared") === "squared" &&
    ["tv", "huber"].includes(regularizer);
  const { chroma = isPhotograph && isDefault ? PHOTOGRAPHIC_CHROMA : undefined } = flags;
  const { spacing = picture.spacing?.length === 3 ? picture.spacing : undefined } = flags;
  return { chroma, spacing, loss, tile };
}

function describeWeight(result: Answer, picture: Picture, flags: ImagingFlags): Restored {
  const { chroma, spacing } = gradientOf(picture, flags);
  const noise =
    flags.weight === undefined && flags.loss !== "l1" ? estimateNoise(picture) : undefined;
  if (result.weight === 0 && noise !== undefined) {
    note("No noise was found, so nothing changed. To smooth anyway, give --weight.");
  }
  const colour = chroma === undefined ? "" : ` with --chroma ${chroma}`;
  const reason = noise === undefined ? "" : `, for noise estimated at ${formatNumber(noise, 3)}`;
  const sides = Array.from(spacing ?? [], (side) => formatNumber(side, 4)).join(" × ");
  const lines = [
    ...(spacing ? [`Spacing: ${sides}.`] : []),
    `Weight: ${formatNumber(result.weight, 3)}${colour}${reason}.`,
  ];
  return { result, json: { noise, chroma, spacing }, lines };
}

const RESTORERS: Record<Restoration, Restorer> = {
  async denoise(job, picture, flags) {
    const result = solvePicture(job, flags, "denoise", picture, gradientOf(picture, flags));
    return describeWeight(result, picture, flags);
  },

  async deblur(job, picture, flags) {
    const { sigma = [], boundary, range } = flags;
    const kernel = flags.kernel === undefined ? undefined : await readKernel(flags.kernel);
    const axes = picture.depth
      ? "3 in a stack: across, down and through the slices"
      : "2 in a picture: across and down";
    if (sigma.length > 1 && sigma.length !== (picture.depth ? 3 : 2)) {
      throw new InputError("sigma", `sigma takes one number, or ${axes}`);
    }
    const blur = sigma.length > 1 ? { sigmas: sigma } : { sigma: sigma.at(0), kernel };
    const isPlain = [flags.weight, flags.regularizer, flags.smoothing].some(
      (flag) => flag !== undefined,
    );
    const [low, high] = extremesOf(picture);
    const soft = {
      regularizer: "huber",
      smoothing: SMOOTHING * (Math.max(high, -low) || 1),
    } as const;
    const model = {
      ...gradientOf(picture, flags),
      ...blur,
      ...(!isPlain && soft),
      damping:
        flags.damping ??
        (isPlain || (flags.loss ?? "squared") !== "squared" ? 0 : ("auto" as const)),
      boundary,
      range,
    };
    // A picture of 8 bits is never so dim that its range matters.
    const solver =
      range || (picture.bitDepth === 8 && isOnUnitScale(picture.sampleType))
        ? "deblur"
        : "deblurWithRoom";
    let result: Answer<typeof solver>;
    try {
      result = solvePicture(job, flags, solver, picture, model);
    } catch (error) {
      // One flag stands for the library's sigma and sigmas.
      if (!(error instanceof InputError && error.argument === "sigmas")) throw error;
      throw new InputError("sigma", error.message.replace("sigmas", "sigma"));
    }
    const { json, lines } = describeWeight(result, picture, flags);
    // To many, "1,5" is one and a half, so the report says how it was read.
    const widths = sigma.map(
      (width, axis) => `${width} ${["across", "down", "through the slices"][axis]}`,
    );
    if (sigma.length > 1) lines.unshift(`Blur: ${widths.join(", ")}.`);
    if (!isPlain)
      lines.push(`Regularizer: huber, with --smoothing ${formatNumber(soft.smoothing, 3)}.`);
    if (result.damping) lines.push(`Damping: ${formatNumber(result.damping, 3)}.`);
    return { result, json: { ...json, ...(!isPlain && soft) }, lines };
  },

  async inpaint(job, picture, flags) {
    const { tile, content = "auto", weight, regularizer } = flags;
    const mask = await readMask(flags.mask ?? "", picture);
    const filled = mask.reduce((count, flag) => count + flag, 0);
    const result = solvePicture(job, flags, "inpaint", picture, { mask, content, tile });
    const manner = weight || regularizer ? "" : `, as in a ${result.content} (see --content)`;
    const lines = [
      `Filled in ${counted(filled, "pixel")}${manner}.`,
      ...(weight ? [`Weight: ${formatNumber(weight, 3)}.`] : []),
    ];
    return { result, json: { filled }, lines };
  },
};

export async function runRestoration(
  name: Restoration,
  input: string,
  path: string,
  flags: ImagingFlags,
): Promise<void> {
  const inputs = [input, flags.kernel, flags.mask].filter((file) => file !== undefined);
  const job = new Job(flags, { inputs, outputs: [path] });
  const output = new PictureOutput(path, flags);
  if (name === "deblur" && flags.sigma === undefined && flags.kernel === undefined) {
    throw new InputError("sigma", "give the blur with --sigma PIXELS or --kernel FILE");
  }
  const picture = await readPicture(input);
  output.checkHolds(picture);
  output.reserveTime(picture);
  const { result, json, lines } = await RESTORERS[name](job, picture, flags);
  if (picture.data.length > LARGE) collectGarbage();
  const written = await output.write(result.image, picture);
  await finish(job, result, {
    json: { ...json, ...written.json },
    lines: [written.line, ...lines],
  });
}
