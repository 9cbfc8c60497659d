import { library, program } from "../tsup.shared.ts";

// The workspace packages are not dependencies of the root, so they are bundled from their sources.
const shared = { tsconfig: "bundle/tsconfig.json", noExternal: [/^@grpda\//] };

export default [
  {
    ...library(["bundle/index.ts"]),
    ...shared,
    outDir: "dist/library",
    dts: { resolve: [/^@grpda\//] },
  },
  { ...program(["apps/cli/src/main.ts"]), ...shared, outDir: "dist/command" },
];
