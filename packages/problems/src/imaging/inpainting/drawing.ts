import type { Damage } from "./holes.js";

/** As shares of the contrast: a difference up to the first is flat, and one above the second is an edge. */
const [FLAT, EDGE] = [0.006, 0.05];
/** In a drawing most neighbours are alike, and edges make up nearly all of the other differences. */
const [FLAT_SHARE, EDGE_SHARE] = [0.7, 0.88];
/** Of a larger picture, only rows with about this many pixels are looked at. */
const ENOUGH = 2 ** 20;

/** Whether the known pixels are flat colours with sharp edges between them. */
export function isDrawing({ grid, samples, places, range }: Damage): boolean {
  const { width, channels } = grid;
  const contrast = range[1] - range[0];
  const skip = width * Math.ceil(places.length / ENOUGH);
  let [pairs, flat, variation, edges, largest] = [0, 0, 0, 0, 0];
  for (let start = 0; start < places.length; start += skip) {
    for (let k = 1; k < 2 * width; k++) {
      // The pairs across a row, and then those between it and the row above.
      const [pixel, step] = k < width ? [start + k, 1] : [start + k - width, width];
      if (pixel < step || places[pixel] >= 0 || places[pixel - step] >= 0) continue;
      let size = 0;
      for (let i = pixel * channels; i < (pixel + 1) * channels; i++) {
        size = Math.max(size, Math.abs(samples[i] - samples[i - step * channels]));
      }
      pairs++;
      largest = Math.max(largest, size);
      if (size <= FLAT * contrast) flat++;
      else variation += size;
      if (size > EDGE * contrast) edges += size;
    }
  }
  // With no edge at all, a picture is either one colour or smooth shading.
  return (
    (pairs > 0 && largest === 0) || (flat > FLAT_SHARE * pairs && edges > EDGE_SHARE * variation)
  );
}
