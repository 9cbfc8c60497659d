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
