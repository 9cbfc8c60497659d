import type { Options } from "tsup";

/** The build of a library package: ESM, CJS and types, with its dependencies left external. */
export function library(entry: string[] = ["src/index.ts"]): Options {
  return {
    entry,
    format: ["esm", "cjs"],
    platform: "neutral",
    target: "es2022",
    splitting: entry.length > 1,
    dts: true,
    clean: true,
    silent: true,
  };
}

/** The build of a Node program. */
export function program(entry: string[] = ["src/main.ts"]): Options {
  return { entry, format: ["esm"], platform: "node", target: "node20", clean: true, silent: true };
}
