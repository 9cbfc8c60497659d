import type { SolveOptions } from "@grpda/core";
import { Limits } from "@grpda/core/internal";
import { convolution, multiply } from "@grpda/linalg";
import { addScaled } from "@grpda/linalg/internal";
import { box, squaredDistance } from "@grpda/prox";
import { gaussian } from "../blur.js";
import type { Grid } from "../image.js";
import { type Solution, solveModel } from "../model.js";
import { PICTURE_TOLERANCE } from "../steps.js";
import { bends, type Directions, neighbours, TENSION } from "./bends.js";
import { type Damage, missingSamples, pixelsWhere } from "./holes.js";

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

/**
 * Fills holes so that the picture bends least along its edges: min ½‖D : ∇²u‖² + tension/2·‖∇u‖².
 * D comes from a first filling with D = I, and weighs the direction along a clear edge alone.
 */
export function fillPhotograph(damage: Damage, options: SolveOptions): Solution {
  const { picture, holes, range } = damage;
  const { grid } = picture;
  const { width, height, channels } = grid;
  const places = new Int32Array(width * height).fill(-1);
  for (let k = 0; k < holes.length; k++) places[holes[k]] = k * channels;
  const around = new Int32Array(9);
  const touched = pixelsWhere(grid, (pixel) =>
    neighbours(grid, pixel, around).some((other) => places[other] >= 0),
  );
  const missing = missingSamples(damage);
  const limits = new Limits(options);

  function fill(image: Float64Array, directions: Directions, given: SolveOptions): Solution {
    const K = bends(grid, touched, directions, {
      placeOf: (pixel) => places[pixel],
      columns: missing.length,
    });
    const ofAll = bends(grid, touched, directions, {
      placeOf: (pixel) => pixel * channels,
      columns: image.length,
    });
    // The missing samples are zero in the picture, so this is the part of the known ones.
    const known = multiply(ofAll, picture.samples);
    const start = Float64Array.from(missing, (i) => image[i]);
    const model = {
      K,
      f: squaredDistance(known.map((entry) => -entry)),
      g: box(...range),
      start,
      weight: Math.max((range[1] - range[0]) / 100, LEAST_BEND * Math.abs(range[1])),
    };
    const preset = {
      method: "grpda-l",
      beta: TENSION,
      restart: true,
      tolerance: PICTURE_TOLERANCE,
    } as const;
    const solution = solveModel(model, given, preset, limits);
    const x = picture.samples.slice();
    for (let k = 0; k < missing.length; k++) x[missing[k]] = solution.x[k];
    return { ...solution, x };
  }

  const none = new Float64Array(touched.length);
  const first = fill(damage.rimFill, [none, none], {
    ...options,
    tolerance: FIRST_TOLERANCE,
    y0: undefined,
  });
  const directions = directionsOf(
    grid,
    first.x,
    touched,
    (pixel) => (places[pixel] < 0 ? 1 : TRUST),
    FAINT * (range[1] - range[0]),
  );
  return fill(damage.start === damage.rimFill ? first.x : damage.start, directions, options);
}

/**
 * From the structure tensor: the products of the slopes, summed over the channels and a window. The
 * window's mean is taken out first, since smooth shading has a slope but no edge to follow.
 */
function directionsOf(
  grid: Grid,
  image: Float64Array,
  touched: Int32Array,
  trust: (pixel: number) => number,
  faint: number,
): Directions {
  const { width, height, channels } = grid;
  const around = new Int32Array(9);
  const bell = gaussian(WINDOW);
  const kernel = Array.from(bell, (a) => bell.map((b) => a * b));
  const window = convolution({ width, height }, kernel);
  const [total, difference, mixed, plane] = [0, 1, 2, 3].map(
    () => new Float64Array(width * height),
  );
  for (let c = 0; c < channels; c++) {
    for (let pixel = 0; pixel < plane.length; pixel++) plane[pixel] = image[pixel * channels + c];
    addScaled(plane, plane, -1, multiply(window, plane));
    for (let pixel = 0; pixel < plane.length; pixel++) {
      neighbours(grid, pixel, around);
      const share = trust(pixel) / channels;
      const across = (plane[around[5]] - plane[around[3]]) / 2;
      const down = (plane[around[7]] - plane[around[1]]) / 2;
      total[pixel] += share * (across ** 2 + down ** 2);
      difference[pixel] += share * (across ** 2 - down ** 2);
      mixed[pixel] += share * 2 * across * down;
    }
  }
  const [strength, ...parts] = [total, difference, mixed].map((products) => {
    const mean = multiply(window, products);
    return Float64Array.from(touched, (pixel) => mean[pixel]);
  });
  const [cosines, sines] = parts.map((part) =>
    part.map((entry, t) => entry / (strength[t] + faint ** 2) || 0),
  );
  return [cosines, sines];
}
