import { library, program } from "../tsup.shared.ts";

// The workspace packages are not dependencies of the root, so they are bundled from their sources.
const shared = { tsconfig: "bundle/tsconfig.json", noExternal: [/^@grpda\//] };

/** `grpda`, and each package as a subpath such as `grpda/prox`. */
const entries = {
  index: "bundle/index.ts",
  ...Object.fromEntries(
    ["linalg", "prox", "core", "problems", "model", "io"].map((name) => [
      name,
      `packages/${name}/src/index.ts`,
    ]),
  ),
};

// Each entry gets a chunk of its own, which a bundler can drop along with the library that it imports.
const converters = {
  "to-matrix": "packages/linalg/src/to-matrix.ts",
  "to-sparse-matrix": "packages/linalg/src/to-sparse-matrix.ts",
};

export default [
  {
    ...library(),
    ...shared,
    entry: { ...entries, ...converters },
    outDir: "dist/library",
    splitting: true,
    dts: { entry: entries, resolve: [/^@grpda\//] },
  },
  { ...program(["apps/cli/src/main.ts"]), ...shared, outDir: "dist/command" },
];
