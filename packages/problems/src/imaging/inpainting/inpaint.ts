import type { SolveOptions } from "@grpda/core";
import { InputError, multiply } from "@grpda/linalg";
import { addScaled, checkChoice, isList, show } from "@grpda/linalg/internal";
import { box, l1, prox, squaredDistance, translate } from "@grpda/prox";
import { checkFlat, type Grid, type ImageLike, shapeOf, toPicture } from "../image.js";
import type { LocalProblem } from "../local-problem.js";
import { type Model, type Solution, solveModel } from "../model.js";
import { checkOptions, type ImagingOptions, type TileOptions, warmStart } from "../options.js";
import { clampInto, confined, rangeOf } from "../range.js";
import { type Prior, penaltyOf, priorOf, regularizedModel } from "../regularizer.js";
import { type ImagingResult, resultOf } from "../result.js";
import { balancedSteps, roughnessOf } from "../steps.js";
import { solveInTiles } from "../tiles.js";
import { crop, wholeOf } from "../windows.js";
import { isDrawing } from "./drawing.js";
import { type Damage, fillFromRim, holeGradient, missingSamples, pixelsWhere } from "./holes.js";
import { fillPhotograph } from "./photograph.js";

export interface InpaintOptions extends ImagingOptions, TileOptions {
  /** One entry a pixel: 1 or true where it is missing, 0 or false where it is known. */
  readonly mask: ArrayLike<number | boolean>;
  /** With a weight the known pixels are denoised too. Without one, or at 0, they are kept exactly. */
  readonly weight?: number;
  /**
   * "drawing", the default, is filled by the regulariser, which keeps flat colours and sharp edges.
   * "photograph" is filled smoothly along its edges, and takes no weight or regulariser.
   * "auto" tells them apart, and takes the regulariser if one is given, or a weight.
   */
  readonly content?: "auto" | "photograph" | "drawing";
}

export interface InpaintResult extends ImagingResult {
  /** What the picture was filled in as. */
  readonly content?: "photograph" | "drawing";
}

/**
 * Fills in missing pixels: min TV(u) with u = image on the known ones; or, given a weight,
 * min ½‖u − image‖² on the known ones + weight·TV(u). What the image holds under the mask is ignored.
 *
 * @example
 * inpaint([0.2, NaN, 0.2], { mask: [0, 1, 0] }).image.data; // 0.2, 0.2, 0.2
 */
export function inpaint(image: ImageLike, options: InpaintOptions): InpaintResult {
  const solver = checkOptions(options ?? {}, ["mask", "tile", "content"]);
  checkFlat(shapeOf(image, "image"), "image");
  const holes = holesOf(options?.mask, shapeOf(image, "image"));
  const picture = toPicture(image, "image", { isIgnored: (pixel) => Boolean(options.mask[pixel]) });
  const rimFill = fillFromRim(picture, holes);
  // By the maximum principle, a regulariser of first order loses nothing to this range.
  const range = rangeOf(rimFill);
  const start = clampInto(warmStart(options, picture)?.slice() ?? rimFill, range);
  const damage = { picture, holes, rimFill, start, range };
  const content = contentOf(options, damage);
  if (content === "photograph" && holes.length > 0) {
    return { ...resultOf(picture, { weight: 1 }, fillPhotograph(damage, solver)), content };
  }
  const isExact = !options.weight;
  // With the known pixels fixed, the regulariser is the whole objective, and its weight is 1.
  const weight = options.weight || 1;
  const prior = priorOf({ ...options, weight }, picture.grid, () => weight);
  const solution =
    isExact && prior.regularizer !== "tgv" && holes.length > 0
      ? solveInHoles(damage, prior, solver)
      : solveInTiles(everywhere(damage, prior, isExact), solver, options.tile);
  return { ...resultOf(picture, prior, solution), content };
}

function contentOf(
  { content = "drawing", weight, regularizer }: InpaintOptions,
  damage: Damage,
): InpaintResult["content"] {
  checkChoice(content, "content", ["auto", "photograph", "drawing"]);
  const isRegularized = Boolean(weight || regularizer);
  if (content === "auto") return isRegularized || isDrawing(damage) ? "drawing" : "photograph";
  if (content === "drawing" || !isRegularized) return content;
  throw new InputError("content", 'content "photograph" takes no weight and no regularizer');
}

function holesOf(mask: InpaintOptions["mask"], grid: Grid): Int32Array {
  const pixels = grid.width * grid.height;
  if (!isList(mask) || mask.length !== pixels) {
    const given = isList(mask) ? `has ${mask.length} entries` : `is ${show(mask)}`;
    throw new InputError(
      "mask",
      `mask ${given}, but needs an entry for each of the ${pixels} pixels`,
    );
  }
  const holes = pixelsWhere(grid, (pixel) => {
    const flag = mask[pixel];
    if (flag === 0 || flag === 1 || typeof flag === "boolean") return Boolean(flag);
    throw new InputError("mask", `mask[${pixel}] is ${show(flag)}, but must be 0, 1 or a boolean`);
  });
  if (holes.length < pixels) return holes;
  throw new InputError("mask", "mask marks every pixel as missing, which leaves nothing to go on");
}

/** The unknowns are the missing samples alone, so the work follows the holes and not the picture. */
function solveInHoles(damage: Damage, prior: Prior, solver: SolveOptions): Solution {
  const { picture, holes, range } = damage;
  const { K, offset } = holeGradient(picture, holes);
  const missing = missingSamples(damage);
  const start = new Float64Array(missing.length).map((_, k) => damage.start[missing[k]]);
  const differences = multiply(K, start);
  addScaled(differences, differences, -1, offset);
  const roughness = l1().value(differences) / differences.length;
  const f = translate(penaltyOf(prior, picture.grid.channels), offset);
  const solution = solveModel(
    { K, f, g: box(...range), start, weight: 1 },
    solver,
    balancedSteps(1, 3 * roughness, true),
  );
  // Ignoring the masked samples has made these a copy.
  const x = picture.samples;
  for (let k = 0; k < missing.length; k++) x[missing[k]] = solution.x[k];
  return { ...solution, x };
}

function everywhere(damage: Damage, prior: Prior, isExact: boolean): LocalProblem {
  const { picture, start, range } = damage;
  const { grid } = picture;
  const isKnown = new Float64Array(picture.samples.length).fill(1);
  for (const i of missingSamples(damage)) isKnown[i] = 0;
  return {
    picture,
    start,
    reach: prior.regularizer === "tgv" ? Infinity : 1,
    margin: 16,
    dualLayout: [2 * grid.channels],
    preset: balancedSteps(prior.weight, roughnessOf({ grid, samples: start }), true),
    startOn: (part, first) => first ?? part.samples,
    modelOn({ grid: part, samples }, first, window): Model {
      const known = crop(isKnown, [grid.channels], wholeOf(grid), window);
      const knownOr = (bound: number): Float64Array =>
        samples.map((sample, i) => (known[i] ? sample : bound));
      const g = isExact
        ? box(knownOr(range[0]), knownOr(range[1]))
        : confined(squaredDistance(samples, known), range, (slope, i) =>
            known[i] ? samples[i] + slope : range[slope > 0 ? 1 : 0],
          );
      return regularizedModel(part, prior, { g, start: prox(g, first, Number.EPSILON) });
    },
  };
}
