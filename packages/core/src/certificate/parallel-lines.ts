import type { LinearOperator } from "@grpda/linalg";
import { fillRandom, sum } from "@grpda/linalg/internal";

/** Lines are compared by so many random products, which others will not match by chance. */
const PROBES = 6;
/** Below `least`, lines are the same but for rounding. Above `most`, they are not nearly parallel. */
const ANGLE = { least: 1e-13, most: 1e-3 };
/** Up to so many lines are sorted by their first product, and compared with their neighbours. */
const SORTED = { lines: 20_000, neighbours: 4 };

/**
 * The least angle between two of the `count` rows of a matrix, if they are nearly parallel; else 1.
 * Such rows magnify a miss of their conditions by one over the angle.
 *
 * Each is also compared with a row of ones, which may be a sum of other rows. A row of timestamps
 * is nearly parallel to it.
 */
export function leastAngle(count: number, length: number, apply: LinearOperator["apply"]): number {
  const probe = new Float64Array(length);
  const images = Array.from({ length: PROBES }, (_, k) => {
    const image = new Float64Array(count + 1);
    fillRandom(probe, 31 + k);
    apply(probe, image.subarray(0, count));
    image[count] = sum(probe);
    return image;
  });
  for (let j = 0; j <= count; j++) {
    let squares = 0;
    for (const image of images) squares += image[j] * image[j];
    const length = Math.sign(images[0][j]) * Math.sqrt(squares) || 1;
    for (const image of images) image[j] /= length;
  }

  let least = 1;
  function compare(i: number, j: number): void {
    let angle = 0;
    for (const image of images) angle = Math.max(angle, Math.abs(image[i] - image[j]));
    if (angle > ANGLE.least && angle < ANGLE.most) least = Math.min(least, angle);
  }
  for (let j = 0; j < count; j++) compare(j, count);
  if (count > SORTED.lines) return least;
  const [key] = images;
  const order = new Int32Array(count).map((_, j) => j).sort((i, j) => key[i] - key[j]);
  for (let k = 1; k < count; k++) {
    for (let near = Math.max(k - SORTED.neighbours, 0); near < k; near++)
      compare(order[k], order[near]);
  }
  return least;
}
