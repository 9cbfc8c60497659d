import { addScaled, dot, maxAbs, norm, setScaled, sum } from "@grpda/linalg/internal";
import { whiteNoiseOf } from "../defaults/noise.js";
import type { ImageLike } from "../image.js";
import { type Scan, toScan } from "./scan.js";

interface Estimate {
  readonly center: number;
  /** How far it may be from the truth, in rays. */
  readonly doubt: number;
}

/** Pixels, and the interpolation between them, move a centroid by less than this many rays. */
const LEAST_DOUBT = 0.1;
/** Three standard errors, and a fourth for what is not noise. */
const STANDARD_ERRORS = 4;
/** A ray is taken to miss the object if it holds less than this share of the largest, beside its noise. */
const FAINT = 0.03;
/** Views may be this far from opposite, in radians, and still be compared. */
const NEARLY_OPPOSITE = 0.11;

/**
 * The column of a sinogram on which the axis of rotation falls, counted from 0. It is the middle,
 * (width − 1)/2, unless the data clearly show otherwise.
 *
 * @param options.angles As for `reconstruct`.
 */
export function estimateCenter(
  sinogram: ImageLike,
  options: { readonly angles?: ArrayLike<number> } = {},
): number {
  return centerOf(toScan(sinogram, options?.angles));
}

export function centerOf(scan: Scan): number {
  const middle = (scan.grid.width - 1) / 2;
  const { center = middle, doubt = 0 } = fromCentroids(scan) ?? fromOppositeViews(scan) ?? {};
  // Software puts the axis in the middle, or else on a ray or between two.
  const likely = [middle, middle + 0.5, Math.round(2 * center) / 2];
  return likely.find((guess) => Math.abs(center - guess) <= doubt) ?? center;
}

/** If every view holds the whole object, its centroid swings about the axis as a·cos θ + b·sin θ. */
function fromCentroids(scan: Scan): Estimate | undefined {
  const { angles, views } = scan;
  const { width, channels } = scan.grid;
  if (views.length < 8 || width < 8) return undefined;
  const edges = Float64Array.from(views.flatMap((view) => [view[0], view[width - 1]])).sort();
  const air = edges[views.length];
  const peak = Math.max(...views.map((view) => maxAbs(view)));
  const faint = FAINT * peak + 5 * whiteNoiseOf(scan) * Math.sqrt(channels);
  if (edges[edges.length - 1] > faint + Math.min(air, FAINT * peak)) return undefined;
  // Rays beyond the object would add only their noise, with the longest levers.
  const isHit = (ray: number): boolean => views.some((view) => view[ray] > air + faint);
  const hit = [...views[0].keys()].filter(isHit);
  if (hit.length === 0) return undefined;
  const margin = Math.ceil(width / 16);
  const [first, last] = [Math.max(hit[0] - margin, 0), hit[hit.length - 1] + margin];
  const centroids = Float64Array.from(views, (view) => {
    const masses = view.subarray(first, last + 1).map((ray) => ray - air);
    return first + sum(masses.map((mass, k) => k * mass)) / sum(masses);
  });
  // Least squares for the constant: the two waves are projected out of it, and out of the data.
  const [cosines, sines, ones] = [angles.map(Math.cos), angles.map(Math.sin), angles.map(() => 1)];
  for (const [wave, others] of [
    [cosines, [sines, ones, centroids]],
    [sines, [ones, centroids]],
  ] as const) {
    setScaled(wave, 1 / norm(wave), wave);
    for (const other of others) addScaled(other, other, -dot(other, wave), wave);
  }
  const center = dot(centroids, ones) / dot(ones, ones);
  addScaled(centroids, centroids, -center, ones);
  const error = norm(centroids) / Math.sqrt(views.length - 3) / norm(ones);
  const doubt = Math.max(STANDARD_ERRORS * error, LEAST_DOUBT);
  return center > 0 && center < width - 1 && doubt < width / 100 + 1
    ? { center, doubt }
    : undefined;
}

/** Opposite views are mirror images about the axis, even if the object is wider than the detector. */
function fromOppositeViews({ angles, views }: Scan): Estimate | undefined {
  const missOf = (k: number, other: number): number => {
    const apart = angles[k] - angles[other] - Math.PI;
    return apart - 2 * Math.PI * Math.round(apart / 2 / Math.PI);
  };
  const first = angles.indexOf(angles.reduce((a, b) => Math.min(a, b)));
  const [nearest, next] = [...angles.keys()]
    .map((k) => ({ view: views[k], miss: missOf(k, first) }))
    .sort((a, b) => Math.abs(a.miss) - Math.abs(b.miss));
  if (!next || Math.abs(nearest.miss) > NEARLY_OPPOSITE) return undefined;
  // The view that is exactly opposite, by a straight line through the two nearest.
  const share = nearest.miss / (nearest.miss - next.miss);
  const opposite = nearest.view.map(
    (ray, k) => ray + (Math.abs(share) <= 2 ? share : 0) * (next.view[k] - ray),
  );
  const width = opposite.length;
  /** The mismatch when ray k faces ray total − k, relative to how much those rays vary. */
  const mismatchAt = (total: number): number => {
    const [from, to] = [Math.max(total - width + 1, 0), Math.min(total + 1, width)];
    const [own, facing] = [views[first].subarray(from, to), opposite.slice(from, to).reverse()];
    const mean = sum(own) / own.length;
    return norm(own.map((ray, k) => ray - facing[k])) / norm(own.map((ray) => ray - mean));
  };
  let [best, least] = [width - 1, mismatchAt(width - 1) / 2];
  for (let total = width >> 1; total < 1.5 * width; total++) {
    const mismatch = mismatchAt(total);
    if (mismatch < least) [best, least] = [total, mismatch];
  }
  return least < 0.5
    ? { center: best / 2, doubt: (width * Math.abs(nearest.miss)) / 16 }
    : undefined;
}
