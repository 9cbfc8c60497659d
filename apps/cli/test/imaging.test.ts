import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { readImage, readPng, writeNpy, writePng, writeTiff } from "@grpda/io";
import { multiply, radon } from "@grpda/linalg";
import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { phantom, psnr } from "../../../examples/phantom.mjs";
import fixtures from "../../../packages/io/test/fixtures/pictures.json" with { type: "json" };
import { grpda, grpdaJson, refusal, root, scratch } from "./grpda.js";

const read = (path) => readPng(readFileSync(path));
const example = (name) => read(join(root, `examples/${name}.png`));
const row = (data, more = {}) => writePng({ width: data.length, height: 1, data, ...more });

test.each([
  ["denoise", "noisy", "cat", [], 6],
  ["denoise", "specks", "camera", ["--loss", "l1"], 15],
  ["deblur", "blurred", "camera", ["--sigma", "1.5", "--tolerance", "0.05"], 4],
  ["inpaint", "scratched", "cat", ["--mask", "examples/scratches.png", "--tolerance", "0.01"], 20],
])("%s restores examples/%s.png", (command, damaged, whole, flags, gain) => {
  const out = scratch()("out.png");
  const result = grpdaJson([command, `examples/${damaged}.png`, out, ...flags]);
  expect(result).toMatchObject({ status: "optimal", width: 160, height: 128, output: out });
  const truth = example(whole);
  expect(psnr(read(out), truth)).toBeGreaterThan(psnr(example(damaged), truth) + gain);
});

test("keeps alpha and 16 bits, and reads standard input", () => {
  const out = scratch()("out.png");
  const input = row([0, 0.2, 1, 0.4, 0, 0.6, 1, 1], { width: 4, channels: 2, bitDepth: 16 });
  const { stdout } = grpda(["denoise", "-", out, "--weight", "0.1", "--tolerance", "1e-12"], input);
  expect(stdout).toContain("4×1, grey with alpha, 16 bits.\nWeight: 0.1.\nCertified optimal");
  expectClose(read(out).data, [0.1, 0.2, 0.8, 0.4, 0.2, 0.6, 0.9, 1], 1e-4);
});

test("turns a JPEG upright, and says when it finds no noise", () => {
  const photo = Buffer.from(fixtures.pictures["orientation 6"].file, "base64");
  const path = scratch({ "in.jpg": photo, "flat.png": row([0.2, 0.2, 0.2]) });
  grpdaJson(["denoise", path("in.jpg"), path("out.png"), "--depth", "16"]);
  expect(read(path("out.png"))).toMatchObject({ width: 3, height: 5, channels: 1, bitDepth: 16 });
  expect(grpda(["denoise", path("flat.png"), path("out.png")]).stderr).toContain(
    "No noise was found",
  );
});

test.each(["kernel.txt", "kernel.png"])("deblurs with %s, scaled to sum to 1", (kernel) => {
  const path = scratch({
    "in.png": row([0, 0, 0.6, 0.8, 0.2, 0]),
    "kernel.txt": "0 3 1\n",
    "kernel.png": row([0, 0.6, 0.2]),
  });
  grpdaJson([
    "deblur",
    path("in.png"),
    path("out.png"),
    "--kernel",
    path(kernel),
    "--weight",
    "1e-4",
  ]);
  expectClose(read(path("out.png")).data, [0, 0, 0.8, 0.8, 0, 0], 0.005);
});

test("at a limit it writes the picture so far, and exits with 3", () => {
  const path = scratch();
  const flags = ["--max-iterations", "3", "--tile", "100", "--plot", path("plot.svg")];
  const { status, stdout } = grpda(["denoise", "examples/noisy.png", path("out.png"), ...flags]);
  expect([status, read(path("out.png")).width]).toEqual([3, 160]);
  expect(stdout).toContain("Not certified");
  expect(readFileSync(path("plot.svg"), "utf8")).not.toContain("NaN");
});

test("never replaces an input, and writes nothing on bad input", () => {
  const input = row([0, 1, 0]);
  const path = scratch({
    "in.png": input,
    "black.png": row([0, 0, 0]),
    "cut.png": input.slice(0, 40),
    "words.txt": "1 a\n2 b\n",
    "gap.txt": "1 2\n1 NA\n",
  });
  symlinkSync(path("in.png"), path("link.png"));
  const files = [path("in.png"), path("out.png")];
  for (const [message, words] of [
    ["it is an input", ["denoise", path("in.png"), path("link.png")]],
    ["it is an input", ["inpaint", path("black.png"), path("in.png"), "--mask", path("in.png")]],
    ["end its name in .png", ["denoise", path("in.png"), path("out.gif")]],
    ["cut.png: the PNG is cut short", ["denoise", path("cut.png"), path("out.png")]],
    ["--smoothing applies only", ["denoise", ...files, "--smoothing", "1"]],
    ["--sigma PIXELS or --kernel FILE", ["deblur", ...files]],
    ["words.txt: column 2", ["deblur", ...files, "--kernel", path("words.txt")]],
    ["missing value; a kernel holds", ["deblur", ...files, "--kernel", path("gap.txt")]],
    ["the mask marks nothing", ["inpaint", ...files, "--mask", path("black.png")]],
    ["the mask is 160×128", ["inpaint", ...files, "--mask", "examples/scratches.png"]],
  ]) {
    expect(refusal(words)).toContain(message);
  }
  expect(existsSync(path("out.png"))).toBe(false);
  expect(new Uint8Array(readFileSync(path("in.png")))).toEqual(input);
});

const open = (path) => readImage(readFileSync(path));

test("a stack keeps its type and spacing, and is smoothed as that says", () => {
  const stack = {
    width: 1,
    height: 1,
    depth: 2,
    data: [0, 1000],
    spacing: [0.5, 0.5, 2],
    unit: "um",
  };
  const path = scratch({ "in.tif": writeTiff(stack) });
  const flags = ["--weight", "200", "--tolerance", "1e-12"];
  expect(grpdaJson(["denoise", path("in.tif"), path("out.tif"), ...flags])).toMatchObject({
    depth: 2,
    bitDepth: 32,
    solvedBy: "iteration",
  });
  expect(open(path("out.tif"))).toMatchObject({
    sampleType: "float32",
    spacing: stack.spacing,
    unit: "um",
  });
  expectClose(open(path("out.tif")).data, [50, 950], 0.01);
  expect(refusal(["denoise", path("in.tif"), path("out.png")])).toContain("cannot hold a stack");
  expect(refusal(["deblur", path("in.tif"), path("out.npy"), "--sigma", "1,1"])).toContain(
    "3 in a stack",
  );
});

test("a point in floating point is deblurred to its full height", () => {
  const bell = (offset) => Math.exp(-(offset ** 2) / 2) / Math.sqrt(2 * Math.PI);
  const data = Array.from(
    { length: 225 },
    (_, i) => 5000 * bell((i % 15) - 7) * bell(Math.floor(i / 15) - 7),
  );
  const path = scratch({ "in.npy": writeNpy({ width: 15, height: 15, data }) });
  grpdaJson(["deblur", path("in.npy"), path("out.npy"), "--sigma", "1,1", "--weight", "0.1"]);
  expect(open(path("out.npy")).data[112]).toBeGreaterThan(4900);
});

test("keeps a linear picture as bright as it was, in a PNG or a JPEG", () => {
  const path = scratch({ "in.png": row([0.2, 0.2], { gamma: 1 }) });
  for (const name of ["out.png", "out.JPG"]) grpdaJson(["denoise", path("in.png"), path(name)]);
  expect(open(path("out.png"))).toMatchObject({ gamma: 1, data: Float64Array.of(0.2, 0.2) });
  expect(open(path("out.JPG")).data[0]).toBeCloseTo(0.2 ** (1 / 2.2), 2);
});

test("reconstructs a sinogram whose views are columns, about an axis that it finds", () => {
  const truth = phantom(32);
  const degrees = Array.from({ length: 24 }, (_, k) => 15 * k + 1);
  const angles = degrees.map((angle) => (angle * Math.PI) / 180);
  const rays = multiply(radon(truth, { angles, detectors: 46, center: 21 }), truth.data);
  const table = Array.from({ length: 46 }, (_, ray) =>
    degrees.map((_, view) => rays[46 * view + ray]).join(),
  );
  const path = scratch({
    "scan.csv": table.join("\n"),
    "angles.txt": degrees.join("\n"),
    "few.txt": "10\n20\n",
  });
  const words = ["reconstruct", path("scan.csv"), path("out.npy"), "--angles"];
  const result = grpdaJson([...words, path("angles.txt"), "--tolerance", "0.05"]);
  expect(result).toMatchObject({ status: "optimal", center: 21, views: 24, rays: 46, width: 32 });
  expect(psnr(open(path("out.npy")), truth)).toBeGreaterThan(25);
  expect(refusal([...words, path("few.txt")])).toContain("2 angles, but the sinogram has 24 views");
});
