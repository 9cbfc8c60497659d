// Damages cat.png and camera.png, restores them, and writes the pictures of docs/imaging.md.
// After a build: node examples/pictures.mjs
import { readFileSync, writeFileSync } from "node:fs";
import { readPng, writeNpy, writePng } from "../packages/io/dist/index.js";
import { convolution, multiply } from "../packages/linalg/dist/index.js";
import { deblur, denoise, inpaint, reconstruct } from "../packages/problems/dist/index.js";
import { phantom, phantomSinogram, psnr } from "./phantom.mjs";
import { normal, uniform } from "./random.mjs";

const place = (name) => new URL(`${name}.png`, import.meta.url);
const read = (name) => readPng(readFileSync(place(name)));
const mapped = (image, change) => ({ ...image, data: image.data.map(change) });
const noisy = (image, sigma) => mapped(image, (value) => value + sigma * normal());

/** Saves a picture, and returns it as the file holds it. */
function save(name, image, truth, more = "") {
  writeFileSync(place(name), writePng(image));
  if (truth) console.log(`${name}: ${psnr(read(name), truth).toFixed(1)} dB${more}`);
  return read(name);
}

function show(name, { image, weight, iterations, status }, truth) {
  const work = `, weight ${weight.toPrecision(2)}, ${iterations} iterations, ${status}`;
  save(`../docs/pictures/${name}`, image, truth, work);
}

const [cat, camera] = [read("cat"), read("camera")];
const { width, height } = camera;
const options = { tolerance: 1e-3 };
const drawn = (shade) => mapped(camera, (_, i) => shade(i % width, Math.floor(i / width)));

show("denoised", denoise(save("noisy", noisy(cat, 0.08), cat), { ...options, chroma: 2 }), cat);

const specks = mapped(camera, (value) => (uniform() < 0.2 ? Math.round(uniform()) : value));
show("despecked", denoise(save("specks", specks, camera), { loss: "l1" }), camera);

const bell = Array.from({ length: 13 }, (_, i) => Math.exp(-(((i - 6) / 1.5) ** 2) / 2));
const kernel = bell.map((a) => bell.map((b) => (a * b) / (2 * Math.PI * 1.5 ** 2)));
const blurred = { ...camera, data: multiply(convolution({ width, height }, kernel), camera.data) };
const soft = { sigma: 1.5, regularizer: "huber", smoothing: 0.007, damping: "auto" };
show("deblurred", deblur(save("blurred", noisy(blurred, 0.005), camera), soft), camera);

const wave = (x, y) => (y + 0.4 * x + 7 * Math.sin(x / 13) + 7) % 27;
const mask = save(
  "scratches",
  drawn((x, y) => Number(wave(x, y) < 3 || (x + y / 5) % 53 < 2)),
).data;
const scratched = mapped(cat, (value, i) => mask[Math.floor(i / 3)] || value);
show("inpainted", inpaint(save("scratched", scratched, cat), { mask, content: "auto" }), cat);

const shading = drawn((x, y) => {
  const radius = Math.hypot(x - 80, y - 64) / 44;
  return radius < 1 ? 0.95 - 0.4 * radius ** 2 - x / 800 : 0.1 + (0.4 * x) / width;
});
const grainy = save("../docs/pictures/shading", noisy(shading, 0.06), shading);
show("shading-tv", denoise(grainy, { ...options, weight: 0.08 }), shading);
show("shading-tgv", denoise(grainy, { weight: 0.08, regularizer: "tgv" }), shading);

const head = save("../docs/pictures/phantom", phantom(128));
const scan = noisy(phantomSinogram(128, 60), 0.3);
writeFileSync(
  new URL("sinogram.npy", import.meta.url),
  writeNpy({ ...scan, sampleType: "float32" }),
);
show("back-projection", reconstruct(scan, { maxIterations: 0 }), head);
show("reconstructed", reconstruct(scan), head);
