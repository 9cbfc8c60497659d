import { readFileSync } from "node:fs";
import { readPng } from "@grpda/io";
import { denoise } from "@grpda/problems";
import { inRepository } from "../../frame/paths.js";
import { LegacyRandom } from "../../instances/legacy-random.js";
import type { DenseMatrix, Shape } from "../../instances/matrix.js";
import { standInName } from "../../instances/stand-ins.js";
import type { Field } from "../race.js";
import type { ScriptedSolver } from "../rivals/rivals.js";
import { type Context, ladder, ours, type Race, readData, type Work } from "../work.js";

const NOISE = 0.1;
const WEIGHT = 0.1;
const ACCURACY = 1e-4;

/** Its own stopping rule ends far from the optimum, so the iterations are counted out instead. */
const CHAMBOLLE: ScriptedSolver = {
  name: "scikit-image",
  package: "scikit-image",
  key: "chambolle",
  values: ladder(200, 1.1, 32),
  label: (count) => `${count} iterations, float32`,
};

/** Visits each pixel with its neighbours to the right and below. At the far edge it is its own. */
function forEachPixel(
  { rows, columns }: DenseMatrix,
  visit: (pixel: number, right: number, below: number) => void,
): void {
  for (let k = 0; k < rows * columns; k++) {
    visit(k, (k + 1) % columns === 0 ? k : k + 1, k + columns < rows * columns ? k + columns : k);
  }
}

/** ½‖u − image‖² + weight·TV(u) */
export function denoisingObjective(image: DenseMatrix, weight: number, u: Float64Array): number {
  let total = 0;
  forEachPixel(image, (k, right, below) => {
    total +=
      (u[k] - image.data[k]) ** 2 / 2 + weight * Math.hypot(u[right] - u[k], u[below] - u[k]);
  });
  return total;
}

/** A lower bound on the optimum: ⟨Dᵀp, image⟩ − ½‖Dᵀp‖², once each pair of p is pulled into its ball. */
export function denoisingLowerBound(image: DenseMatrix, weight: number, p: Float64Array): number {
  const DTp = new Float64Array(image.data.length);
  forEachPixel(image, (k, right, below) => {
    const shrink = Math.min(1, weight / Math.hypot(p[2 * k], p[2 * k + 1]));
    DTp[right] += shrink * p[2 * k];
    DTp[below] += shrink * p[2 * k + 1];
    DTp[k] -= shrink * (p[2 * k] + p[2 * k + 1]);
  });
  return DTp.reduce((total, entry, k) => total + entry * (image.data[k] - entry / 2), 0);
}

/** Mirrored copies of a picture, side by side, cut to a size. */
function tiled(file: Uint8Array, { rows, columns }: Shape): Float64Array {
  const { width, height, channels, data } = readPng(file);
  const mirrored = (place: number, side: number): number =>
    Math.min(place % (2 * side), 2 * side - 1 - (place % (2 * side)));
  return new Float64Array(channels * rows * columns).map((_, i) => {
    const pixel = Math.floor(i / channels);
    const [row, column] = [Math.floor(pixel / columns), pixel % columns];
    return data[
      channels * (mirrored(row, height) * width + mirrored(column, width)) + (i % channels)
    ];
  });
}

/** A race on a public picture, for which one of the drawings in examples/ can stand in. */
export function pictureRace(
  race: Omit<Race, "setUp">,
  files: { readonly published: string; readonly drawn: string },
  shape: Shape,
  field: (context: Context, shape: Shape, clean: Float64Array) => Field | Promise<Field>,
  kind = "",
): Race {
  const drawing = (): Uint8Array => readFileSync(inRepository("examples", files.drawn));
  return {
    ...race,
    name: race.name + kind,
    setUp: (context) => field(context, shape, tiled(readData(context, files.published), shape)),
    standIn: {
      ...race,
      name: standInName(shape) + kind,
      setUp: (context) => field(context, shape, tiled(drawing(), shape)),
    },
  };
}

function denoisingField(context: Context, shape: Shape, clean: Float64Array): Field {
  const { columns: width, rows: height } = shape;
  const data = new LegacyRandom(0).normals(clean.length, NOISE).map((noise, k) => clean[k] + noise);
  const picture = { width, height, channels: 1, data };
  const image = { rows: height, columns: width, data };
  const { dual } = denoise(picture, { weight: WEIGHT, tolerance: ACCURACY / 50 });
  const bound = denoisingLowerBound(image, WEIGHT, dual);
  context.rivals.share(image, { weight: [WEIGHT] });
  // The bound is a little below the optimum, so our own tolerance must leave room for that.
  const options = { weight: WEIGHT, tolerance: ACCURACY * (1 - 1 / 50) };
  return {
    contenders: [
      ...ours(
        context.threads,
        (limits) => denoise(picture, { ...options, ...limits }),
        (result) => result.image.data,
      ),
      context.rivals.contender(CHAMBOLLE, context.threads),
    ],
    accuracy: ACCURACY,
    error: (u) => 1 - bound / denoisingObjective(image, WEIGHT, u),
  };
}

export const DENOISING: Work = {
  name: "denoise",
  title: "TV denoising, to 1e-4 of the optimum",
  atLeast: 10,
  aim: 50,
  races: [
    pictureRace(
      { name: "camera, 512×512" },
      { published: "images/camera.png", drawn: "camera.png" },
      { rows: 512, columns: 512 },
      denoisingField,
    ),
  ],
};

const CHAMBOLLE_DEFAULTS: ScriptedSolver = {
  ...CHAMBOLLE,
  key: "chambolle_in_colour",
  values: [0],
  label: () => "defaults, float32",
};

/** As a picture comes from a file. scikit-image then works in double precision. */
const CHAMBOLLE_ON_BYTES: ScriptedSolver = {
  ...CHAMBOLLE_DEFAULTS,
  key: "chambolle_on_bytes",
  label: () => "defaults",
};

/** With the noise for which scikit-image's default weight is made. */
async function photographField(
  context: Context,
  shape: Shape,
  clean: Float64Array,
  isBytes: boolean,
): Promise<Field> {
  const { columns: width, rows: height } = shape;
  const noisy = new LegacyRandom(0)
    .normals(clean.length, NOISE)
    .map((noise, k) => clean[k] + noise);
  const data = isBytes ? new Uint8ClampedArray(noisy.map((value) => 255 * value)) : noisy;
  context.rivals.share({ rows: height, columns: 3 * width, data: new Float64Array(data) }, {});
  const rival = context.rivals.contender(
    isBytes ? CHAMBOLLE_ON_BYTES : CHAMBOLLE_DEFAULTS,
    context.threads,
  );
  const error = (u: Float64Array): number =>
    u.reduce((total, value, k) => total + (value - clean[k]) ** 2, 0) / u.length;
  const theirs = await rival.settings[0].run(600);
  const solve = (limits: object) =>
    denoise({ width, height, channels: 3, data }, { tolerance: 1e-3, ...limits });
  return {
    contenders: [...ours(context.threads, solve, (result) => result.image.data), rival],
    accuracy: theirs ? error(theirs.answer) : 0,
    error,
  };
}

export const PHOTOGRAPH: Work = {
  name: "photograph",
  title: "Denoising in colour, to scikit-image's PSNR or better",
  atLeast: 2,
  aim: 5,
  races: [true, false].map((isBytes) =>
    pictureRace(
      { name: "2 megapixels", timeFactor: 4 },
      { published: "images/chelsea.png", drawn: "cat.png" },
      { rows: 1224, columns: 1632 },
      (context, shape, clean) => photographField(context, shape, clean, isBytes),
      isBytes ? ", 8 bits" : ", floating point",
    ),
  ),
};
