import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";

const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

test("a bundle of l1 and prox is under 3 kB", async () => {
  // The package ships as one file, which is harder to shake than its sources.
  const shipped = inPackage("node_modules/.cache/shipped.mjs");
  const common = { bundle: true, format: "esm", target: "es2022" };
  await build({
    ...common,
    entryPoints: [inPackage("src/index.ts")],
    packages: "external",
    outfile: shipped,
  });
  const contents = `export { l1, prox } from ${JSON.stringify(shipped)};`;
  const stdin = { contents, resolveDir: inPackage("") };
  const [{ text }] = (await build({ ...common, stdin, minify: true, write: false })).outputFiles;

  expect(Buffer.byteLength(text)).toBeLessThan(3000);
  const { l1, prox } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  expect(prox(l1(), [3, -0.5])).toEqual(Float64Array.of(2, 0));
});
