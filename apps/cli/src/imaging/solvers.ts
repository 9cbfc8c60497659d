import {
  type DeblurOptions,
  type DeblurResult,
  deblur,
  denoise,
  inpaint,
  reconstruct,
} from "@grpda/problems";
import type { Picture } from "./inputs.js";
import { extremesOf, isOnUnitScale } from "./output.js";

/**
 * Deblurs within a range that is as narrow as it can be, since a wide one is slow to certify. It
 * leaves room above the brightest sample, and more whenever the answer reaches the top.
 */
function deblurWithRoom(picture: Picture, options: DeblurOptions): DeblurResult {
  const [low, high] = extremesOf(picture);
  const spread = high - low || Math.abs(high) || 1;
  const white = isOnUnitScale(picture.sampleType) ? 1 : Infinity;
  const spent = { iterations: 0, extraTrials: 0, restarts: 0, products: 0, seconds: 0 };
  const { maxIterations, timeLimit } = options;
  for (let room = 2 * spread, x0: Float64Array | undefined; ; room *= 8) {
    const range = [low < 0 ? low - spread : 0, Math.min(high + room, white)] as const;
    const left = {
      maxIterations: maxIterations && maxIterations - spent.iterations,
      timeLimit: timeLimit && Math.max(timeLimit - spent.seconds, 0),
    };
    const result = deblur(picture, { ...options, ...left, range, x0 });
    for (const name of Object.keys(spent) as (keyof typeof spent)[]) spent[name] += result[name];
    const isCutOff = range[1] < white && extremesOf(result.image)[1] >= range[1];
    if (!isCutOff || result.status !== "optimal") return Object.assign(result, spent);
    x0 = result.image.data;
  }
}

export const SOLVERS = { denoise, deblur, deblurWithRoom, inpaint, reconstruct };
