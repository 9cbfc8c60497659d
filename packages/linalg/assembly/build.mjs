import { embedKernels } from "../../../assembly/embed.mjs";

await embedKernels({
  script: import.meta.url,
  target: "../src/kernels/binary.generated.ts",
  binaries: {
    SIMD_BINARY: [],
    // A module says whether its memory is shared, so threads need a second one.
    SHARED_BINARY: "--enable threads --sharedMemory --maximumMemory 65536".split(" "),
  },
  loadCompiler: () => import("assemblyscript/asc"),
});
