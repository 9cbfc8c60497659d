// Operators as arrays of rows, built entry by entry from their definitions.
import { dot, transpose } from "#testing/arithmetic";

export const range = (length) => Array.from({ length }, (_, i) => i);
export const matrixOf = (m, n, entry) => range(m).map((i) => range(n).map((j) => entry(i, j)));
export const diagonalMatrix = (d) => matrixOf(d.length, d.length, (i, j) => (i === j ? d[i] : 0));
export const identityMatrix = (n) => diagonalMatrix(Array(n).fill(1));
export const matrixProduct = (...factors) =>
  factors.reduce((A, B) => {
    const columns = transpose(B);
    return A.map((row) => columns.map((column) => dot(row, column)));
  });
export const kroneckerMatrix = (...factors) =>
  factors.reduce((A, B) =>
    A.flatMap((a) => B.map((b) => a.flatMap((entry) => b.map((other) => entry * other)))),
  );
export const beside = (...blocks) => blocks[0].map((_, i) => blocks.flatMap((block) => block[i]));

/** Forward differences on n points, zero at the last. */
export const differenceMatrix = (n) =>
  matrixOf(n, n, (i, j) => (i === n - 1 ? 0 : (j === i + 1) - (j === i)));

export const cosineMatrix = (n) =>
  matrixOf(
    n,
    n,
    (k, j) => Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * (2 * j + 1) * k) / (2 * n)),
  );

/** Walks a place outside 0 … n − 1 back inside, one bounce at a time. */
function bringInside(i, n, boundary) {
  if ((i >= 0 && i < n) || boundary === "zero") return i;
  if (n === 1) return 0;
  const [low, high] = {
    reflect: [-1 - i, 2 * n - 1 - i],
    mirror: [-i, 2 * n - 2 - i],
    nearest: [0, n - 1],
    periodic: [i + n, i - n],
  }[boundary];
  return bringInside(i < 0 ? low : high, n, boundary);
}

export function convolutionMatrix(width, height, kernel, boundary) {
  const matrix = matrixOf(width * height, width * height, () => 0);
  for (const [pixel, row] of matrix.entries()) {
    for (const [a, weights] of kernel.entries()) {
      for (const [b, weight] of weights.entries()) {
        const r = bringInside(
          Math.floor(pixel / width) + (kernel.length >> 1) - a,
          height,
          boundary,
        );
        const c = bringInside((pixel % width) + (weights.length >> 1) - b, width, boundary);
        if (r >= 0 && r < height && c >= 0 && c < width) row[r * width + c] += weight;
      }
    }
  }
  return matrix;
}

/** Joseph's weights: a triangle in the distance from the pixel's centre to the ray. */
export const radonMatrix = (width, height, { angles, detectors, spacing }) =>
  angles.flatMap((angle) =>
    matrixOf(detectors, width * height, (t, pixel) => {
      const x = (pixel % width) - (width - 1) / 2;
      const y = (height - 1) / 2 - Math.floor(pixel / width);
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const distance = Math.abs(x * cos + y * sin - (t - (detectors - 1) / 2) * spacing);
      const reach = Math.max(Math.abs(cos), Math.abs(sin));
      return Math.max(0, 1 - distance / reach) / reach;
    }),
  );

/** Daubechies' low-pass filters that have a closed form. */
export function daubechies(family) {
  const [r, s] = [Math.sqrt(3), Math.sqrt(10)];
  const t = Math.sqrt(5 + 2 * s);
  const taps = {
    haar: [1, 1],
    db2: [1 + r, 3 + r, 3 - r, 1 - r],
    db3: [
      1 + s + t,
      5 + s + 3 * t,
      10 - 2 * s + 2 * t,
      10 - 2 * s - 2 * t,
      5 + s - 3 * t,
      1 + s - t,
    ],
  }[family];
  return taps.map((tap) => tap / Math.hypot(...taps));
}

function splitMatrix(n, low) {
  const period = n - (n % 2);
  const high = low.toReversed().map((tap, t) => (-1) ** t * tap);
  const band = (taps) =>
    matrixOf(period / 2, n, (k, j) =>
      dot(
        taps,
        taps.map((_, t) => (2 * k + t) % period === j),
      ),
    );
  return [...band(low), ...identityMatrix(n).slice(period), ...band(high)];
}

/** `lengths` has the slowest axis first. A level is the identity outside its corner. */
export function waveletMatrix(lengths, low, levels) {
  const identity = kroneckerMatrix(...lengths.map(identityMatrix));
  const steps = range(levels).map((level) => {
    const sizes = lengths.map((n) => Math.ceil(n / 2 ** level));
    const corner = kroneckerMatrix(...lengths.map((n, d) => identityMatrix(n).slice(0, sizes[d])));
    const split = kroneckerMatrix(...sizes.map((n) => splitMatrix(n, low)));
    const inside = matrixProduct(transpose(corner), split, corner);
    return inside.map((row, i) => (row.some((entry) => entry !== 0) ? row : identity[i]));
  });
  return matrixProduct(identity, ...steps.reverse());
}
