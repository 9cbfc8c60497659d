import { InputError, multiply } from "@grpda/linalg";
import { addScaled, checkChoice, gather } from "@grpda/linalg/internal";
import { box, l1, prox, squaredDistance, translate } from "@grpda/prox";
import { roughnessOf } from "../defaults/statistics.js";
import type { ImageLike } from "../image.js";
import { clampInto, confined } from "../models/range.js";
import { type Prior, penaltyOf, priorOf, regularizedModel } from "../models/regularizer.js";
import { beginTask, type ImagingOptions, type TileOptions, warmStart } from "../options.js";
import { type ImagingResult, resultOf } from "../result.js";
import type { LocalProblem } from "../solving/local-problem.js";
import { balancedSteps, type Solution, solveModel, type Task } from "../solving/model.js";
import { solveInTiles } from "../solving/tiles.js";
import { crop, wholeOf } from "../solving/windows.js";
import { isDrawing } from "./drawing.js";
import { type Damage, damageOf, filledBy, filtersOn, pixelsTouching, SLOPES } from "./holes.js";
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
  const task = beginTask(options ?? {}, ["mask", "tile", "content"]);
  const damage = damageOf(image, options?.mask);
  const given = warmStart(options, damage);
  // By the maximum principle, a regulariser of first order loses nothing to this range.
  const start = given && clampInto(given.slice(), damage.range);
  const content = contentOf(options, damage);
  const hasHoles = damage.holes.length > 0;
  if (content === "photograph" && hasHoles)
    return { ...resultOf(damage, { weight: 1 }, fillPhotograph(damage, start, task)), content };
  const isExact = !options.weight;
  // With the known pixels fixed, the regulariser is the whole objective, and its weight is 1.
  const prior = priorOf({ ...options, weight: options.weight || 1 }, damage.grid, () => 1);
  const solution =
    isExact && prior.regularizer !== "tgv" && hasHoles
      ? solveInHoles(damage, start, prior, task)
      : solveInTiles(everywhere(damage, start, prior, isExact), task, options.tile);
  return { ...resultOf(damage, prior, solution), content };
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

/** The unknowns are the missing samples alone, so the work follows the holes and not the picture. */
function solveInHoles(
  damage: Damage,
  given: Float64Array | undefined,
  prior: Prior,
  task: Task,
): Solution {
  const { K, offset } = filtersOn(damage, pixelsTouching(damage, [4, 5, 7]), () => SLOPES);
  const start = gather(given ?? damage.samples, damage.missing);
  const differences = multiply(K, start);
  addScaled(differences, differences, -1, offset);
  const roughness = l1().value(differences) / differences.length;
  const f = translate(penaltyOf(prior, damage.grid.channels), offset);
  const model = { K, f, g: box(...damage.range), start, weight: 1 };
  return filledBy(damage, solveModel(model, balancedSteps(1, 3 * roughness), task));
}

function everywhere(
  damage: Damage,
  start: Float64Array | undefined,
  prior: Prior,
  isExact: boolean,
): LocalProblem {
  const { grid, places, range } = damage;
  return {
    picture: damage,
    start,
    reach: prior.regularizer === "tgv" ? Infinity : 1,
    margin: 16,
    dualLayout: [2 * grid.channels],
    preset: balancedSteps(prior.weight, roughnessOf({ grid, samples: start ?? damage.samples })),
    startOn: (part, first) => first ?? part.samples,
    modelOn({ grid: part, samples }, first, window) {
      const placeOf = crop(places, [1], wholeOf(grid), window);
      const known = samples.map((_, i) => Number(placeOf[Math.floor(i / grid.channels)] < 0));
      const knownOr = (bound: number) => samples.map((sample, i) => (known[i] ? sample : bound));
      const g = isExact
        ? box(knownOr(range[0]), knownOr(range[1]))
        : confined(squaredDistance(samples, known), range, (slope, i) =>
            known[i] ? samples[i] + slope : range[slope > 0 ? 1 : 0],
          );
      return regularizedModel(part, prior, { g, start: prox(g, first, Number.EPSILON) });
    },
  };
}
