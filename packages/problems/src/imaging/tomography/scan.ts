import { InputError } from "@grpda/linalg";
import { distance, isList, maxAbs, toVector } from "@grpda/linalg/internal";
import { checkFlat, type ImageLike, type Picture, toPicture } from "../image.js";

/** A checked sinogram, with the angle of each row in radians. */
export interface Scan extends Picture {
  readonly angles: Float64Array;
  /** Its rows, with the channels added up. */
  readonly views: readonly Float64Array[];
}

/** One reading of the angles is clearly better when it makes the sinogram this much less rough. */
const CLEARLY = 0.9;

export function toScan(sinogram: ImageLike, given: ArrayLike<number> | undefined): Scan {
  const picture = toPicture(sinogram, "sinogram");
  checkFlat(picture.grid, "sinogram");
  const { width, height, channels } = picture.grid;
  if (given !== undefined && !(isList(given) && given.length === height)) {
    throw new InputError(
      "angles",
      `angles must list one angle for each of the ${height} rows of the sinogram`,
    );
  }
  const angles = given
    ? toVector(given, "angles")
    : new Float64Array(height).map((_, k) => (Math.PI * k) / height);
  const summed = new Float64Array(width * height);
  for (let i = 0; i < picture.samples.length; i++)
    summed[Math.floor(i / channels)] += picture.samples[i];
  const views = Array.from(angles, (_, k) => summed.subarray(k * width, (k + 1) * width));
  checkRadians(angles, views);
  return { ...picture, angles, views };
}

/** Radians may run to many turns, as golden angles do, so the data decide: near views look alike. */
function checkRadians(angles: Float64Array, views: readonly Float64Array[]): void {
  if (maxAbs(angles) <= 2.01 * Math.PI) return;
  const [asRadians, asDegrees] = [2 * Math.PI, 360].map((turn) => {
    const place = (k: number): number => angles[k] - turn * Math.floor(angles[k] / turn);
    const order = [...angles.keys()].sort((a, b) => place(a) - place(b));
    return order
      .slice(1)
      .reduce((total, view, k) => total + distance(views[view], views[order[k]]), 0);
  });
  const isWhole = angles.every((angle) => Number.isInteger(4 * angle));
  if (isWhole ? asRadians < CLEARLY * asDegrees : asDegrees >= CLEARLY * asRadians) return;
  const found = `angles reach ${maxAbs(angles)}, and seem to be in degrees`;
  throw new InputError("angles", `${found}, but must be in radians: multiply them by π/180`);
}
