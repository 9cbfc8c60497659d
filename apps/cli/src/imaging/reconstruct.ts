import { InputError } from "@grpda/io";
import { estimateCenter } from "@grpda/problems";
import { Job } from "../frame/job.js";
import { counted, formatNumber, note } from "../frame/terminal.js";
import type { ReconstructFlags } from "./flags.js";
import { readNumbers } from "./inputs.js";
import { PictureOutput } from "./output.js";
import { hasViewsInColumns, sideFor, transposed } from "./sinogram.js";
import { finish, solvePicture } from "./solving.js";

const DEGREE = Math.PI / 180;

/** In radians. A scan of under seven degrees would show nothing, so such angles are radians already. */
async function readAngles(path: string): Promise<Float64Array> {
  const { data } = await readNumbers(path, "a list of angles");
  if (data.some((angle) => Math.abs(angle) > 7)) return data.map((angle) => angle * DEGREE);
  note("The angles are all below 7, so they were taken for radians.");
  return data;
}

export async function runReconstruction(
  input: string,
  path: string,
  flags: ReconstructFlags,
): Promise<void> {
  const job = new Job(flags, {
    inputs: [input, ...(flags.angles ? [flags.angles] : [])],
    outputs: [path],
  });
  const output = new PictureOutput(path, flags);
  const given = await readNumbers(input, "a sinogram", "picture");
  if (given.depth) {
    throw new InputError(
      "file",
      `${input}: a stack of ${given.depth} slices; reconstruct takes one sinogram at a time`,
    );
  }
  output.checkHolds(given);
  const listed = flags.angles ? await readAngles(flags.angles) : undefined;
  const isCounted =
    listed && given.width !== given.height && [given.width, given.height].includes(listed.length);
  const inColumns = flags.views
    ? flags.views === "columns"
    : isCounted
      ? listed.length === given.width
      : hasViewsInColumns(given);
  if (inColumns && !flags.views)
    note("Each column was taken for a view. If each row is one, give --views rows.");
  const sinogram = inColumns ? { ...given, ...transposed(given) } : given;
  const { height: views, width: rays } = sinogram;
  if (listed && listed.length !== views) {
    throw new InputError(
      "file",
      `${flags.angles}: ${counted(listed.length, "angle")}, but the sinogram has ${counted(views, "view")}`,
    );
  }
  const { arc = 180 } = flags;
  const angles = listed ?? new Float64Array(views).map((_, view) => (arc * DEGREE * view) / views);
  const { center = estimateCenter(sinogram, { angles }), range } = flags;
  const { size: width = sideFor(sinogram, angles, center) } = flags;

  const result = solvePicture(job, flags, "reconstruct", sinogram, {
    angles,
    center,
    width,
    range,
  });
  const written = await output.write(result.image, {
    bitDepth: 16,
    sampleType: given.sampleType === "float64" ? "float64" : "float32",
  });
  const spread = listed ? "" : ` over ${arc}°`;
  await finish(job, result, {
    json: { views, rays, ...written.json },
    lines: [
      written.line,
      `From ${counted(views, "view")} of ${counted(rays, "ray")}${spread}, with the axis at ray ${formatNumber(center, 5)}.`,
      `Weight: ${formatNumber(result.weight, 3)}.`,
    ],
  });
}
