import type { Options } from "tsup";

/** The build of a library package: ESM, CJS and types, with its dependencies left external. */
export function library(entry: string[] = ["src/index.ts"]): Options {
  return {
    entry,
    format: ["esm", "cjs"],
    platform: "neutral",
    target: "es2022",
    dts: true,
    clean: true,
    silent: true,
  };
}

/** With a second entry the code is shared, but not the types, or the first would seem to export it. */
export function libraryWithInternal(chunks: string[] = []): Options[] {
  const entries = ["src/index.ts", "src/internal.ts"];
  const types = (entry: string): Options => ({
    ...library([entry]),
    dts: { only: true },
    clean: false,
  });
  return [
    { ...library([...entries, ...chunks]), splitting: true, dts: false },
    ...entries.map(types),
  ];
}

/** The build of a Node program. */
export function program(entry: string[] = ["src/main.ts"]): Options {
  return { entry, format: ["esm"], platform: "node", target: "node20", clean: true, silent: true };
}
