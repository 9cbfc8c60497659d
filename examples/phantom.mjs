// The ellipses of the head phantom of Shepp and Logan (1974), with Toft's higher contrast:
// brightness, half axes, centre, and tilt in degrees.
const ELLIPSES = [
  [1, 0.69, 0.92, 0, 0, 0],
  [-0.8, 0.6624, 0.874, 0, -0.0184, 0],
  [-0.2, 0.11, 0.31, 0.22, 0, -18],
  [-0.2, 0.16, 0.41, -0.22, 0, 18],
  [0.1, 0.21, 0.25, 0, 0.35, 0],
  [0.1, 0.046, 0.046, 0, 0.1, 0],
  [0.1, 0.046, 0.046, 0, -0.1, 0],
  [0.1, 0.046, 0.023, -0.08, -0.605, 0],
  [0.1, 0.023, 0.023, 0, -0.606, 0],
  [0.1, 0.023, 0.046, 0.06, -0.605, 0],
];

function brightnessAt(x, y) {
  let total = 0;
  for (const [brightness, a, b, x0, y0, degrees] of ELLIPSES) {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const [u, v] = [(x - x0) * cos + (y - y0) * sin, (y - y0) * cos - (x - x0) * sin];
    if ((u / a) ** 2 + (v / b) ** 2 <= 1) total += brightness;
  }
  return total;
}

/** The phantom as a square picture. A pixel is the mean of nine points. */
export function phantom(side) {
  const place = (index) => (2 * index) / side - 1;
  const data = new Float64Array(side * side).map((_, i) => {
    let total = 0;
    for (const down of [1, 3, 5]) {
      for (const across of [1, 3, 5]) {
        total += brightnessAt(
          place((i % side) + across / 6),
          -place(Math.floor(i / side) + down / 6),
        );
      }
    }
    return total / 9;
  });
  return { width: side, height: side, channels: 1, data };
}

/** Its exact line integrals, in pixels: a sinogram that owes nothing to the Radon operator. */
export function phantomSinogram(side, views) {
  const width = Math.ceil(Math.SQRT2 * side);
  const data = new Float64Array(width * views).map((_, i) => {
    const angle = (Math.PI * Math.floor(i / width)) / views;
    const s = (2 * (i % width) - width + 1) / side;
    let total = 0;
    for (const [brightness, a, b, x0, y0, degrees] of ELLIPSES) {
      const tilt = angle - (degrees * Math.PI) / 180;
      const reach = (a * Math.cos(tilt)) ** 2 + (b * Math.sin(tilt)) ** 2;
      const offset = s - x0 * Math.cos(angle) - y0 * Math.sin(angle);
      total += (2 * brightness * a * b * Math.sqrt(Math.max(reach - offset ** 2, 0))) / reach;
    }
    return (total * side) / 2;
  });
  return { width, height: views, channels: 1, data };
}

/** Peak signal-to-noise ratio in decibels, with white at 1. */
export function psnr(image, truth) {
  const squares = image.data.reduce((total, value, i) => total + (value - truth.data[i]) ** 2, 0);
  return 10 * Math.log10(image.data.length / squares);
}
