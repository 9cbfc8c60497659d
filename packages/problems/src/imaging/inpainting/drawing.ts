import type { Damage } from "./holes.js";

/** As shares of the contrast: a difference up to the first is flat, and one above the second is an edge. */
const [FLAT, EDGE] = [0.006, 0.05];
/** In a drawing most neighbours are alike, and edges make up nearly all of the other differences. */
const [FLAT_SHARE, EDGE_SHARE] = [0.7, 0.88];

/** Whether the known pixels are flat colours with sharp edges between them. */
export function isDrawing({ grid, samples, places, range }: Damage): boolean {
  const { width, channels } = grid;
  const contrast = range[1] - range[0];
  let [pairs, flat, variation, edges, largest] = [0, 0, 0, 0, 0];
  for (const step of [1, width]) {
    for (let pixel = step; pixel < places.length; pixel++) {
      if (places[pixel] >= 0 || places[pixel - step] >= 0) continue;
      if (step < width && pixel % width === 0) continue;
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
