import type { Image } from "@grpda/problems";

/** The image with no side above `longestSide`. Each pixel is the mean of a square of the given ones. */
export function shrink(image: Image, longestSide: number): Image {
  const { channels, hasAlpha } = image;
  const factor = Math.ceil(Math.max(image.width, image.height) / longestSide);
  const [width, height] = [Math.ceil(image.width / factor), Math.ceil(image.height / factor)];
  const data = new Float64Array(width * height * channels);
  const counts = new Int32Array(width * height);
  for (let row = 0, from = 0; row < image.height; row++) {
    for (let column = 0; column < image.width; column++) {
      const pixel = Math.floor(row / factor) * width + Math.floor(column / factor);
      counts[pixel]++;
      for (let c = 0; c < channels; c++) data[pixel * channels + c] += image.data[from++];
    }
  }
  for (let i = 0; i < data.length; i++) data[i] /= counts[Math.floor(i / channels)];
  return { width, height, channels, data, hasAlpha };
}
