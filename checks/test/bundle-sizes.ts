import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, it } from "vitest";

/** Text that survives minifying, by which a heavy part is recognised. */
const MARKS = {
  jpeg: /JPEG/,
  png: /IHDR/,
  tiff: /TIFF/,
  kernels: /AGFzbQ/,
  mlMatrix: /Inconsistent array dimensions/,
};

/** The most that one name may add to a page, in gzipped kB, and the heavy parts that it needs. */
const BUDGETS = [
  { library: "prox", name: "l1", kilobytes: 1.5, parts: [] },
  { library: "linalg", name: "identity", kilobytes: 1, parts: [] },
  { library: "linalg", name: "toMatrix", kilobytes: 78, parts: ["kernels", "mlMatrix"] },
  { library: "io", name: "readTable", kilobytes: 30, parts: [] },
  { library: "io", name: "readPng", kilobytes: 20, parts: ["png"] },
  { library: "io", name: "readImage", kilobytes: 40, parts: ["jpeg", "png", "tiff"] },
  { library: "core", name: "solve", kilobytes: 120, parts: ["kernels"] },
  { library: "problems", name: "lasso", kilobytes: 155, parts: ["kernels"] },
  { library: "model", name: "minimize", kilobytes: 165, parts: ["kernels"] },
];

/** Tests what a bundler makes of single names, imported from what is installed in `folder`. */
export function itShakes(folder, specifierOf) {
  it.each(BUDGETS)("$name bundles to under $kilobytes kB", async (budget) => {
    const contents = `export { ${budget.name} } from "${specifierOf(budget.library)}";`;
    const stdin = { contents, resolveDir: folder };
    const options = { stdin, bundle: true, format: "esm", minify: true, write: false };
    const [{ text }] = (await build(options)).outputFiles;
    expect(Object.keys(MARKS).filter((part) => MARKS[part].test(text))).toEqual(budget.parts);
    expect(gzipSync(text).length).toBeLessThan(1000 * budget.kilobytes);
  });
}
