import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import manifest from "../package.json";
import config from "../tsup.config.js";

const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

test("a bundle holds an ml library only if it converts to it", async () => {
  const outdir = inPackage("node_modules/.cache/shipped");
  mkdirSync(outdir, { recursive: true });
  writeFileSync(`${outdir}/package.json`, JSON.stringify({ sideEffects: manifest.sideEffects }));
  const common = { bundle: true, format: "esm", packages: "external", logLevel: "error" };
  await build({ ...common, entryPoints: config[0].entry.map(inPackage), splitting: true, outdir });

  async function importsOf(name) {
    const stdin = { contents: `export { ${name} } from "./index.js";`, resolveDir: outdir };
    const [{ text }] = (await build({ ...common, stdin, write: false })).outputFiles;
    return text.match(/(?<=(?:from|import) ")ml-[a-z-]+/g) ?? [];
  }
  expect(await importsOf("dense")).toEqual([]);
  expect(await importsOf("toMatrix")).toEqual(["ml-matrix"]);
  expect(await importsOf("toSparseMatrix")).toEqual(["ml-sparse-matrix"]);
});
