import { readPng } from "@grpda/io";
import { denoise } from "@grpda/problems";
import { LegacyRandom } from "../../instances/legacy-random.js";
import type { DenseMatrix } from "../../instances/matrix.js";
import type { Field } from "../race.js";
import type { ScriptedSolver } from "../rivals/rivals.js";
import { type Context, ladder, ours, readData, type Work } from "../work.js";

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

function denoisingField(context: Context): Field {
  const { width, height, data: clean } = readPng(readData(context, "images/camera.png"));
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
        1,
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
  races: [{ name: "camera, 512×512", setUp: denoisingField }],
};

const CHAMBOLLE_DEFAULTS: ScriptedSolver = {
  ...CHAMBOLLE,
  key: "chambolle_in_colour",
  values: [0],
  label: () => "defaults, float32",
};

/** Mirrored copies of the cat, with the noise for which scikit-image's default weight is made. */
async function photographField(context: Context): Promise<Field> {
  const cat = readPng(readData(context, "images/chelsea.png"));
  const [width, height] = [1632, 1224];
  const mirrored = (place: number, side: number): number =>
    Math.min(place % (2 * side), 2 * side - 1 - (place % (2 * side)));
  const clean = new Float64Array(3 * width * height).map((_, i) => {
    const pixel = Math.floor(i / 3);
    const [row, column] = [
      mirrored(Math.floor(pixel / width), cat.height),
      mirrored(pixel % width, cat.width),
    ];
    return cat.data[3 * (row * cat.width + column) + (i % 3)];
  });
  const data = new LegacyRandom(0).normals(clean.length, NOISE).map((noise, k) => clean[k] + noise);
  context.rivals.share({ rows: height, columns: 3 * width, data }, {});
  const rival = context.rivals.contender(CHAMBOLLE_DEFAULTS, context.threads);
  const error = (u: Float64Array): number =>
    u.reduce((total, value, k) => total + (value - clean[k]) ** 2, 0) / u.length;
  const theirs = await rival.settings[0].run(600);
  const solve = (limits: object) =>
    denoise({ width, height, channels: 3, data }, { tolerance: 1e-3, ...limits });
  return {
    contenders: [...ours(1, solve, (result) => result.image.data), rival],
    accuracy: theirs ? error(theirs.answer) : 0,
    error,
  };
}

export const PHOTOGRAPH: Work = {
  name: "photograph",
  title: "Denoising in colour, to scikit-image's PSNR or better",
  atLeast: 2,
  aim: 5,
  races: [{ name: "2 megapixels", timeFactor: 4, setUp: photographField }],
};
