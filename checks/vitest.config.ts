import { defineConfig } from "vitest/config";

// These tests look at the built packages, so nothing is resolved from source.
export default defineConfig({
  test: { include: ["test/**/*.test.ts"], testTimeout: 300_000, hookTimeout: 300_000 },
});
