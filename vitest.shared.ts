import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

/** Tests import the other packages from source, so they never see a stale build. */
export default defineConfig({
  resolve: {
    alias: [
      { find: /^@grpda\/(\w+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^@grpda\/(\w+)\/(\w+)$/, replacement: `${root}packages/$1/src/$2.ts` },
      { find: /^#testing\/(.+)$/, replacement: `${root}testing/$1.ts` },
    ],
  },
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, isolate: false },
});
