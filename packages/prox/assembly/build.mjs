import { embedKernels } from "../../../assembly/embed.mjs";

await embedKernels({
  script: import.meta.url,
  target: "../src/matrices/spectra/binary.generated.ts",
  binaries: { SIMD_BINARY: [] },
  loadCompiler: () => import("assemblyscript/asc"),
});
