import { convolution, multiply } from "@grpda/linalg";
import { addScaled, gather } from "@grpda/linalg/internal";
import { box, squaredDistance } from "@grpda/prox";
import { gaussian } from "../models/blur.js";
import {
  isLate,
  type Preset,
  type Solution,
  solveModel,
  type Task,
  unsolved,
} from "../solving/model.js";
import { crop, gridOf, tilesOf, type Window, wholeOf, widened } from "../solving/windows.js";
import { type Damage, filledBy, filtersOn, neighbour, pixelsTouching, SLOPES } from "./holes.js";

/** The weight of slopes against that of bends. It keeps a wide hole from bulging. */
const TENSION = 0.03;
const STEPS: Preset = { method: "grpda-l", beta: TENSION, restart: true };
/** The standard deviation, in pixels, of the window in which the direction of edges is taken. */
const WINDOW = 3;
/** A filled pixel has this much say in that direction, beside a known one. */
const TRUST = 0.2;
/** Slopes below this share of the contrast point nowhere. */
const FAINT = 0.005;
/** As a share of the brightness, the size of bend that is expected even of one flat colour. */
const LEAST_BEND = 1e-8;
/** The first filling only has to show the directions. */
const FIRST_TOLERANCE = 0.1;
/** Directions are taken in tiles of this side, and only in those that have a hole. */
const TILE = 192;

/**
 * Fills holes so that the picture bends least along its edges: min ½‖D : ∇²u‖² + tension/2·‖∇u‖².
 * D comes from a first filling with D = I, and weighs the direction along a clear edge alone.
 */
export function fillPhotograph(
  damage: Damage,
  given: Float64Array | undefined,
  task: Task,
): Solution {
  const { grid, samples, places, missing, range } = damage;
  const touched = pixelsTouching(damage, [0, 1, 2, 3, 4, 5, 6, 7, 8]);
  const [across, down] = SLOPES.map((slope) => slope.map((entry) => Math.sqrt(TENSION) * entry));
  // For each pixel, cos 2φ and sin 2φ of the direction φ across the edge, times how clear it is.
  const [cosines, sines] = [0, 1].map(() => new Float64Array(grid.width * grid.height));

  function fill(start: Float64Array, options: Task["options"]): Solution {
    const { K, offset } = filtersOn(damage, touched, (t) => {
      // The bend (1 − c)·u₁₁ + (1 + c)·u₂₂ − 2s·u₁₂.
      const [c, h] = [cosines[touched[t]], sines[touched[t]] / 2];
      return [[-h, 1 + c, h, 1 - c, -4, 1 - c, h, 1 + c, -h], across, down];
    });
    const weight = Math.max((range[1] - range[0]) / 100, LEAST_BEND * Math.abs(range[1]));
    const model = { K, f: squaredDistance(offset), g: box(...range), start, weight };
    return filledBy(damage, solveModel(model, STEPS, { ...task, options }));
  }

  const first = fill(gather(samples, missing), {
    ...task.options,
    tolerance: FIRST_TOLERANCE,
    y0: undefined,
  });
  for (const tile of tilesOf(grid, TILE)) {
    if (isLate(task.limits, samples.length)) return unsolved(samples, first.y.length, STEPS, task);
    const near = crop(places, [1], wholeOf(grid), widened(tile, 1, grid));
    if (near.some((place) => place >= 0)) setDirections(cosines, sines, damage, tile);
  }
  return fill(gather(given ?? samples, missing), task.options);
}

/**
 * From the structure tensor: the products of the slopes, summed over the channels and a window. The
 * window's mean is taken out first, since smooth shading has a slope but no edge to follow.
 */
function setDirections(
  cosines: Float64Array,
  sines: Float64Array,
  { grid, samples, places, range }: Damage,
  tile: Window,
): void {
  const bell = gaussian(WINDOW);
  const near = widened(tile, bell.length, grid);
  const { width, height, channels } = gridOf(grid, near);
  const plane = { width, height, channels: 1 };
  const kernel = Array.from(bell, (a) => bell.map((b) => a * b));
  const window = convolution(plane, kernel);
  const image = crop(samples, [channels], wholeOf(grid), near);
  const trust = crop(places, [1], wholeOf(grid), near).map((place) => (place < 0 ? 1 : TRUST));
  const [total, difference, mixed, u] = [0, 1, 2, 3].map(() => new Float64Array(trust.length));
  for (let c = 0; c < channels; c++) {
    for (let k = 0; k < u.length; k++) u[k] = image[k * channels + c];
    addScaled(u, u, -1, multiply(window, u));
    for (let k = 0; k < u.length; k++) {
      const share = trust[k] / channels;
      const across = (u[neighbour(plane, k, 5)] - u[neighbour(plane, k, 3)]) / 2;
      const down = (u[neighbour(plane, k, 7)] - u[neighbour(plane, k, 1)]) / 2;
      total[k] += share * (across * across + down * down);
      difference[k] += share * (across * across - down * down);
      mixed[k] += share * 2 * across * down;
    }
  }
  const [strength, cosine, sine] = [total, difference, mixed].map((sums) => multiply(window, sums));
  const faint = (FAINT * (range[1] - range[0])) ** 2;
  for (let row = tile.rows[0]; row < tile.rows[1]; row++) {
    for (let column = tile.columns[0]; column < tile.columns[1]; column++) {
      const k = (row - near.rows[0]) * width + column - near.columns[0];
      cosines[row * grid.width + column] = cosine[k] / (strength[k] + faint) || 0;
      sines[row * grid.width + column] = sine[k] / (strength[k] + faint) || 0;
    }
  }
}
